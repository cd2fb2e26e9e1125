import { ActionResolver } from './action-resolver';
import { AlertResolver } from './alert-resolver';
import { InstructionResolver } from './instruction-resolver';
import { RevisionResolver, ShiftRevisionsResolver } from './revision-resolver';
import { ShiftFieldsResolver } from './shift-fields';
import { ShiftResolver } from './shift-resolver';
import { StatusResolver } from './status-resolver';

export const SHIFT_RESOLVERS = [
  ActionResolver,
  AlertResolver,
  InstructionResolver,
  RevisionResolver,
  ShiftFieldsResolver,
  ShiftResolver,
  ShiftRevisionsResolver,
  StatusResolver,
] as const;
