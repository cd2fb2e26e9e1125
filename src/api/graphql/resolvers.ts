import { AuditResolver } from './access/audit-resolver';
import { KeyResolver } from './access/key-resolver';
import { ConflictResolver } from './history/conflict-resolver';
import { ExportResolver } from './files/export-resolver';
import { UploadResolver } from './files/upload-resolver';
import { ForecastResolver } from './forecasts/forecast-resolver';
import { LearningResolver } from './learning/learning-resolver';
import { TripOutcomeResolver } from './history/trip-outcome-resolver';
import { NetworkResolver } from './networks/network-resolver';
import { RoundPatternResolver } from './networks/pattern-resolver';
import { NetworkVersionResolver, NetworkVersionsResolver } from './networks/version-resolver';
import { NodeResolver } from './node-resolver';
import { DeviceResolver } from './positions/device-resolver';
import { PositionResolver } from './positions/position-resolver';
import { ReportResolver } from './reports/report-resolver';
import { RunResolver, ScenarioRunsResolver } from './runs/run-resolver';
import { StartRunResolver } from './runs/start-run-resolver';
import { NetworkScenariosResolver, ScenarioResolver } from './scenarios/scenario-resolver';
import { UpdateScenarioResolver } from './scenarios/update-resolver';
import { PickResolver } from './schedules/pick-resolver';
import { ScheduleResolver } from './schedules/schedule-resolver';
import { SHIFT_RESOLVERS } from './shifts/resolvers';
import { STUDY_RESOLVERS } from './studies/study-resolver';
import { WebhookResolver } from './webhooks/webhook-resolver';

export const RESOLVERS = [
  AuditResolver,
  ConflictResolver,
  DeviceResolver,
  ExportResolver,
  KeyResolver,
  NetworkResolver,
  NetworkScenariosResolver,
  NetworkVersionResolver,
  NetworkVersionsResolver,
  PickResolver,
  NodeResolver,
  PositionResolver,
  ReportResolver,
  RoundPatternResolver,
  RunResolver,
  ScenarioResolver,
  ScenarioRunsResolver,
  ScheduleResolver,
  StartRunResolver,
  UpdateScenarioResolver,
  UploadResolver,
  WebhookResolver,
  ...SHIFT_RESOLVERS,
  ...STUDY_RESOLVERS,
  TripOutcomeResolver,
  ForecastResolver,
  LearningResolver,
] as const;
