// Sends orders to the robots that are heard on one MQTT connection, and that a controller has set to take them.
import type { Dependencies } from '../../../../services/dependencies';
import { isOutage } from '../../../../store/pool';
import { watchInstructions } from '../../../../services/shifts/instructions';
import type { DeviceReport, ReportSource } from '../../../../services/telemetry/check-reports';
import type { Atlas } from '../../../../tracking/atlas';
import { relay } from '../../relay';
import { courseOf } from './course';
import { instantActionBody, orderBody, robotStateShape, type RobotState } from './messages';
import { Steering, type Guidance } from './steering';

/** A message that the robot's state does not yet show is sent again after this long. */
const REPEAT_MS = 2000;
const LOOK_EVERY_MS = 250;

export interface RobotLink {
  publish: (topic: string, message: object) => void;
  complain: (topic: string, message: string) => void;
}

export class Pilots {
  /** By the robot's state topic. */
  private readonly pilots = new Map<string, Pilot>();
  private isStopped = false;

  constructor(
    private readonly deps: Dependencies,
    private readonly link: RobotLink,
  ) {}

  /** Before the state is stored, which takes Postgres: a robot must be paused without it. */
  hear(topic: string, payload: Buffer): void {
    this.pilots.get(topic)?.hear(payload);
  }

  /** For a state that was accepted, so that its sender may speak for the vehicle. */
  async admit(topic: string, payload: Buffer, report: DeviceReport, source: ReportSource): Promise<void> {
    const { senders, atlas } = await this.deps.telemetry.networks.get(source.networkId);
    const { vehicleId, device } = senders.identify(report, source, (id) => atlas.vehicles.has(id));
    const steeredId = device?.takesOrders && !this.isStopped ? vehicleId : undefined;
    if (this.pilots.get(topic)?.vehicleId === steeredId) return;
    this.pilots.get(topic)?.release();
    this.pilots.delete(topic);
    if (steeredId === undefined) return;
    const pilot = new Pilot(this.deps, this.link, topic, source.networkId, steeredId, () => {
      if (this.pilots.get(topic) === pilot) this.pilots.delete(topic);
    });
    this.pilots.set(topic, pilot);
    pilot.hear(payload);
  }

  stop(): void {
    this.isStopped = true;
    for (const pilot of this.pilots.values()) pilot.stop();
  }
}

class Pilot {
  private readonly steering = new Steering();
  private readonly timer = setInterval(() => this.steer(), LOOK_EVERY_MS);
  private readonly headerIds = { order: 0, instantActions: 0 };
  private state?: RobotState;
  /** Absent until the first instruction has been read. */
  private told?: { guidance?: Guidance };
  private sent = { gist: '', atMs: 0 };
  private stopListening?: () => void;
  private isStopped = false;

  constructor(
    private readonly deps: Dependencies,
    private readonly link: RobotLink,
    private readonly stateTopic: string,
    networkId: string,
    readonly vehicleId: string,
    onFailure: () => void,
  ) {
    this.listen(networkId).catch((error: unknown) => {
      if (!isOutage(error)) deps.log.error({ err: error, vehicleId }, 'A robot could not be steered');
      this.release();
      onFailure();
    });
  }

  hear(payload: Buffer): void {
    const { data } = robotStateShape.safeParse(JSON.parse(payload.toString()));
    if (data) this.state = data;
    else this.link.complain(this.stateTopic, 'This state lacks a field that orders need.');
    this.steer();
  }

  /** Its order must not outlast Adit's say in it. */
  release(): void {
    this.told = {};
    this.steer();
    this.stop();
  }

  stop(): void {
    this.isStopped = true;
    clearInterval(this.timer);
    this.stopListening?.();
  }

  private async listen(networkId: string): Promise<void> {
    const { deps, vehicleId } = this;
    const updates = await watchInstructions(deps, { networkId, vehicleId });
    if (this.isStopped) return void updates.return?.();
    let roads: { shiftId: string; atlas: Atlas } | undefined;
    await new Promise<void>((resolve, reject) => {
      this.stopListening = relay(
        updates,
        async ({ shiftId, instruction }) => {
          if (shiftId !== undefined && shiftId !== roads?.shiftId)
            roads = {
              shiftId,
              atlas: await (await deps.telemetry.networks.get(networkId)).atlasAt(deps.store, Date.now()),
            };
          const course = instruction && courseOf(roads!.atlas, instruction);
          if (instruction && !course)
            this.link.complain(this.stateTopic, 'Orders need x and y for each node of the route.');
          this.told = { guidance: course && { shiftId: shiftId!, instruction, course } };
          this.steer();
        },
        (error) =>
          error
            ? reject(
                error instanceof Error ? error : new Error('Instructions stopped coming.', { cause: error }),
              )
            : resolve(),
      );
    });
  }

  private steer(): void {
    const { state, told } = this;
    const nowMs = Date.now();
    const move = state && told && !this.isStopped && this.steering.nextMove(state, told.guidance, nowMs);
    if (!move) return;
    if ('trouble' in move) return this.link.complain(this.stateTopic, move.trouble);
    const gist = JSON.stringify(['action' in move && move.action, state.orderId, state.orderUpdateId]);
    if (gist === this.sent.gist && nowMs - this.sent.atMs < REPEAT_MS) return;
    this.sent = { gist, atMs: nowMs };

    const { version } = state;
    const [kind, body] =
      'order' in move
        ? (['order', orderBody(version, move.order)] as const)
        : (['instantActions', instantActionBody(version, move.action)] as const);
    const [manufacturer, serialNumber] = this.stateTopic.split('/').slice(2);
    const header = {
      headerId: this.headerIds[kind]++,
      timestamp: new Date(nowMs).toISOString(),
      version,
      manufacturer,
      serialNumber,
    };
    this.link.publish(this.stateTopic.replace(/state$/, kind), { ...header, ...body });
  }
}
