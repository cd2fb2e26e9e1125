// One signed-in connection to the embedded broker.
import type { Client, Subscription } from 'aedes' with { 'resolution-mode': 'import' };
import type { Caller } from '../../../services/access/caller';
import type { Dependencies } from '../../../services/dependencies';
import { watchInstructions } from '../../../services/shifts/watches';
import { networkOf } from '../access';
import { instructionUpdateOf } from '../instruction-update';
import { relay } from '../relay';
import { Intake } from './intake';
import { errorsTopic, instructionTopic, matchesFilter } from './topics';

/** The payloads that Adit itself sends. The broker forwards no others. */
export const OWN_MESSAGE = new WeakSet<Buffer>();

const REFUSED = 128;

export class BrokerClient {
  readonly intake: Intake;
  /** The QoS of each filter. */
  private readonly filters = new Map<string, number>();
  private stopInstructions?: () => void;
  private generation = 0;

  /** The password is a key, and the user name a network's id, unless the key is for one network. */
  static async signIn(
    deps: Dependencies,
    client: Client,
    username?: string,
    password?: string,
  ): Promise<BrokerClient> {
    const caller = await deps.gate.authenticate(password);
    const networkId = networkOf(caller, caller.networkId ?? username);
    await deps.telemetry.sites.get(networkId);
    const signedIn = new BrokerClient(deps, client, caller, networkId);
    if (client.conn.destroyed) return signedIn;
    const release = deps.gate.holdSocket(caller, () => client.close());
    client.conn.once('close', () => {
      release();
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
    this.intake = new Intake(
      deps,
      caller,
      networkId,
      (complaint) => void this.send(errorsTopic(networkId), complaint),
    );
  }

  /** Outside `adit/` anything goes, though nothing comes: a VDA 5050 vehicle expects to subscribe to its orders. */
  async maySubscribe(filter: string): Promise<boolean> {
    try {
      this.deps.gate.spend(this.caller);
      const { site } = await this.deps.telemetry.sites.get(this.networkId);
      const vehicleIds =
        this.caller.vehicleId === undefined ? [...site.vehicles.keys()] : [this.caller.vehicleId];
      const topics = [
        errorsTopic(this.networkId),
        ...vehicleIds.map((id) => instructionTopic(this.networkId, id)),
      ];
      const isOfUse = !filter.startsWith('adit/') || topics.some((topic) => matchesFilter(filter, topic));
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
    if (granted.some(({ topic }) => /(instruction|[+#])$/.test(topic)))
      this.followInstructions().catch(() => this.client.close());
  }

  unsubscribed(filters: string[]): void {
    for (const filter of filters) this.filters.delete(filter);
    if (this.filters.size === 0) this.endInstructions();
  }

  private endInstructions(): number {
    this.stopInstructions?.();
    return ++this.generation;
  }

  private async followInstructions(): Promise<void> {
    const { deps, networkId, caller } = this;
    const generation = this.endInstructions();
    const updates = await watchInstructions(deps, { networkId, vehicleId: caller.vehicleId });
    if (generation !== this.generation || this.client.closed) return void updates.return?.();
    this.stopInstructions = relay(
      updates,
      (news) => this.send(instructionTopic(networkId, news.vehicleId), instructionUpdateOf(news)),
      // Better no connection than one on which the last permission seems to stand.
      (error) => error && this.client.close(),
    );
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
