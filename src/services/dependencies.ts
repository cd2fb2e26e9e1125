import type { Logger } from 'pino';
import type { Store } from '../store/store';
import type { AuditLog } from './access/audit-log';
import type { Gate } from './access/gate';
import type { FileThread } from './files/file-thread';
import type { Limits } from './limits';
import type { Telemetry } from './telemetry/telemetry';
import type { ShiftRunners } from './shifts/runners';
import type { ShiftStates } from './shifts/states';

/** What every process has, a server or not. */
export interface Core {
  store: Store;
  log: Logger;
  limits: Limits;
}

/** What a server's services work with. It is put together in src/cli/server/wiring.ts. */
export interface Dependencies extends Core {
  gate: Gate;
  audit: AuditLog;
  telemetry: Telemetry;
  fileThread: FileThread;
  shiftRunners: ShiftRunners;
  shiftStates: ShiftStates;
}

/** Something that lives as long as the process. */
export interface Part {
  start?(): Promise<void> | void;
  stop(): Promise<void> | void;
}
