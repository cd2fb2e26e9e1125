export { drivenSchedule } from './driven';
export { revisedSchedule } from './revised';
