import { CoverageResolver } from '../history/coverage-resolver';
import { SimulatedHistoryResolver } from '../history/simulated-resolver';
import { ActionResolver } from './action-resolver';
import { AlertFeedResolver, AlertResolver } from './alert-resolver';
import { InstructionResolver } from './instruction-resolver';
import { LightResolver } from './light-resolver';
import { RevisionResolver, ShiftRevisionsResolver } from './revision-resolver';
import { ScheduleChangeResolver } from './schedule-change-resolver';
import { ShiftFieldsResolver } from './shift-fields';
import { ShiftResolver } from './shift-resolver';
import { StatusResolver } from './status-resolver';
import { CabResolver } from './cab-resolver';
import { VehicleResolver } from './vehicle-resolver';
import { WorkFieldsResolver } from './work-fields';
import { WorkResolver } from './work-resolver';

export const SHIFT_RESOLVERS = [
  ActionResolver,
  AlertFeedResolver,
  AlertResolver,
  ScheduleChangeResolver,
  InstructionResolver,
  LightResolver,
  RevisionResolver,
  ShiftFieldsResolver,
  ShiftResolver,
  ShiftRevisionsResolver,
  StatusResolver,
  CabResolver,
  CoverageResolver,
  SimulatedHistoryResolver,
  VehicleResolver,
  WorkFieldsResolver,
  WorkResolver,
] as const;
