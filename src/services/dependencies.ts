import type { AuditLog } from './access/audit-log';
import type { Gate } from './access/gate';
import type { Core } from './core';
import type { FileThread } from './files/file-thread';
import type { Telemetry } from './telemetry/telemetry';
import type { ShiftDispatching } from './shifts/runners';
import type { ShiftStates } from './shifts/states';
import type { WebhookSender } from './webhooks/sender';

/** What a server's services work with. It is put together in src/cli/server/wiring.ts. */
export interface Dependencies extends Core {
  gate: Gate;
  audit: AuditLog;
  telemetry: Telemetry;
  fileThread: FileThread;
  webhookSender: WebhookSender;
  shiftRunners: ShiftDispatching;
  shiftStates: ShiftStates;
}
