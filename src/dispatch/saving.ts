export type { SavedPlan, SavedVehicle } from './saved/format';
