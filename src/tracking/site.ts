export { Atlas as Site } from './atlas';
