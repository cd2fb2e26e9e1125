import { AuditResolver } from './access/audit-resolver';
import { KeyResolver } from './access/key-resolver';
import { ConflictResolver } from './history/conflict-resolver';
import { ExportResolver } from './files/export-resolver';
import { UploadResolver } from './files/upload-resolver';
import { TripOutcomeResolver } from './history/trip-outcome-resolver';
import { NetworkResolver } from './networks/network-resolver';
import { DeviceResolver } from './positions/device-resolver';
import { PositionResolver } from './positions/position-resolver';
import { RunResolver, ScenarioRunsResolver } from './runs/run-resolver';
import { StartRunResolver } from './runs/start-run-resolver';
import { NetworkScenariosResolver, ScenarioResolver } from './scenarios/scenario-resolver';
import { ScheduleResolver } from './schedules/schedule-resolver';
import { SHIFT_RESOLVERS } from './shifts/resolvers';

export const RESOLVERS = [
  AuditResolver,
  ConflictResolver,
  DeviceResolver,
  ExportResolver,
  KeyResolver,
  NetworkResolver,
  NetworkScenariosResolver,
  PositionResolver,
  RunResolver,
  ScenarioResolver,
  ScenarioRunsResolver,
  ScheduleResolver,
  StartRunResolver,
  UploadResolver,
  ...SHIFT_RESOLVERS,
  TripOutcomeResolver,
] as const;
