// Who may report positions and follow instructions. The same on every way in and out.
import { InputError } from '../../model/fault';
import { idShape } from '../../model/shape';
import { AccessError, requireRole, requireScope, type Caller, type Role } from '../../services/access/caller';
import type { Dependencies } from '../../services/dependencies';
import type { DeviceReport, ReportSource } from '../../services/telemetry/check-reports';

export const REPORTERS: [Role, Role] = ['controller', 'device'];

/** The network that a client named, or else the one that its key is for. */
export function networkOf(caller: Caller, named: unknown): string {
  const { data: networkId } = idShape.safeParse(named ?? caller.networkId);
  if (networkId === undefined)
    throw InputError.of('MISSING_FIELD', 'Give the id of the network, or use a key that is made for one.', [
      'networkId',
    ]);
  requireScope(caller, { networkId });
  return networkId;
}

export function reporterOf(caller: Caller, namedNetwork: unknown): Omit<ReportSource, 'protocol'> {
  requireRole(caller, REPORTERS, 'reportPositions');
  return { networkId: networkOf(caller, namedNetwork), onlyVehicleId: caller.vehicleId };
}

/** For protocols with one report a message. Throws where it is refused. */
export async function acceptOne(
  { telemetry }: Dependencies,
  source: ReportSource,
  report: DeviceReport,
): Promise<void> {
  const [fault] = await telemetry.ingest.accept(source, [report]);
  if (fault)
    throw fault.code === 'FORBIDDEN' ? new AccessError('FORBIDDEN', fault.message) : new InputError([fault]);
}
