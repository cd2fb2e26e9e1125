// One signed-in connection to the embedded broker.
import type { Client, Subscription } from 'aedes' with { 'resolution-mode': 'import' };
import type { Caller } from '../../../services/access/caller';
import type { Dependencies } from '../../../services/dependencies';
import { fleetIfKnown } from '../../../services/shifts/instructions';
import { networkOf } from '../access';
import { Intake } from './intake';
import { startOutflow } from './outflow';
import { errorsTopic, instructionTopic, matchesFilter, statusTopic } from './topics';

/** The payloads that Adit itself sends. The broker forwards no others. */
export const OWN_MESSAGE = new WeakSet<Buffer>();

const REFUSED = 128;

const isForLights = (filter: string): boolean => filter.split('/')[3] === 'lights';

export class BrokerClient {
  readonly intake: Intake;
  /** The QoS of each filter. */
  private readonly filters = new Map<string, number>();
  private stopOutflow?: () => void;

  /** The password is a key, and the user name a network's id, unless the key is for one network. */
  static async signIn(
    deps: Dependencies,
    client: Client,
    username?: string,
    password?: string,
  ): Promise<BrokerClient> {
    const caller = await deps.gate.authenticate(password);
    const networkId = networkOf(caller, caller.networkId ?? username);
    await fleetIfKnown(deps, networkId);
    const signedIn = new BrokerClient(deps, client, caller, networkId);
    if (client.conn.destroyed) return signedIn;
    const release = deps.gate.holdSocket(caller, () => client.close());
    client.conn.once('close', () => {
      release();
      signedIn.intake.stop();
      signedIn.unsubscribed([...signedIn.filters.keys()]);
    });
    return signedIn;
  }

  private constructor(
    private readonly deps: Dependencies,
    private readonly client: Client,
    private readonly caller: Caller,
    private readonly networkId: string,
  ) {
    this.intake = new Intake(deps, caller, networkId, (topic, message) => void this.send(topic, message));
  }

  /** Outside `adit/` anything goes, though only the orders of a robot on this connection come. */
  async maySubscribe(filter: string): Promise<boolean> {
    try {
      this.deps.gate.spend(this.caller);
      const { vehicleId } = this.caller;
      const vehicleIds =
        vehicleId === undefined ? await fleetIfKnown(this.deps, this.networkId) : [vehicleId];
      const topics = [
        errorsTopic(this.networkId),
        statusTopic(this.networkId),
        ...(vehicleIds ?? []).map((id) => instructionTopic(this.networkId, id)),
      ];
      const isOfUse =
        !vehicleIds ||
        (vehicleId === undefined && isForLights(filter)) ||
        !filter.startsWith('adit/') ||
        topics.some((topic) => matchesFilter(filter, topic));
      return isOfUse && this.filters.size < this.deps.limits.subscriptions;
    } catch {
      return false;
    }
  }

  /** Each subscription starts the instructions over, with the current ones. */
  subscribed(subscriptions: Subscription[]): void {
    const granted = subscriptions.filter(({ qos }) => (qos as number) !== REFUSED);
    for (const { topic, qos } of granted) this.filters.set(topic, qos);
    if (this.filters.size > this.deps.limits.subscriptions) return this.client.close();
    if (granted.some(({ topic }) => /(instruction|status|[+#])$/.test(topic) || isForLights(topic)))
      this.startOver();
  }

  unsubscribed(filters: string[]): void {
    for (const filter of filters) this.filters.delete(filter);
    if (this.filters.size === 0) this.stopOutflow?.();
  }

  private startOver(): void {
    this.stopOutflow?.();
    if (this.client.closed) return;
    this.stopOutflow = startOutflow(this.deps, {
      networkId: this.networkId,
      vehicleId: this.caller.vehicleId,
      publish: (topic, message) => this.send(topic, message),
      hangUp: () => this.client.close(),
    });
  }

  /** Resolves when the socket has room for more. */
  private send(topic: string, message: object): Promise<void> | undefined {
    const levels = [...this.filters].filter(([filter]) => matchesFilter(filter, topic)).map(([, qos]) => qos);
    if (levels.length === 0 || this.client.closed) return undefined;
    const payload = Buffer.from(JSON.stringify(message));
    OWN_MESSAGE.add(payload);
    const qos = Math.max(...levels) > 0 ? 1 : 0;
    return new Promise((resolve) =>
      this.client.publish({ cmd: 'publish', topic, payload, qos, retain: false, dup: false }, () =>
        resolve(),
      ),
    );
  }
}
