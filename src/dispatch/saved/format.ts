// What a store may hold of a running shift.
import type { PlanV1, VehicleV1 } from './version-1';
import type { PlanV2, VehicleV2 } from './version-2';

export type SavedPlan = PlanV1 | PlanV2;
export type SavedVehicle = VehicleV1 | VehicleV2;
