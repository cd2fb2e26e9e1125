// Takes the VDA 5050 messages of one MQTT connection.
import { LRUCache } from 'lru-cache';
import type { Caller } from '../../../services/access/caller';
import type { Dependencies } from '../../../services/dependencies';
import { limitError } from '../../../services/limits';
import { INTERNAL_ERROR, refusalOf, type Refusal } from '../../../services/refusal';
import { acceptOne, reporterOf } from '../access';
import { Pilots } from './orders/pilots';
import { errorsTopic } from './topics';
import { readVdaMessage } from './vda5050';

/** A vehicle that sends a bad message ten times a second is told of it this often. */
const COMPLAIN_EVERY_MS = 10_000;

interface Complaint extends Pick<Refusal, 'code' | 'message'> {
  topic: string;
}

export class Intake {
  private last = Promise.resolve(true);
  private readonly complained = new LRUCache<string, true>({ max: 200, ttl: COMPLAIN_EVERY_MS });

  private readonly pilots: Pilots;

  constructor(
    private readonly deps: Dependencies,
    private readonly caller: Caller,
    private readonly networkId: string,
    private readonly publish: (topic: string, message: object) => void,
  ) {
    const complain = (topic: string, message: string): void =>
      void this.complain({ topic, code: 'NO_ORDER', message });
    this.pilots = new Pilots(deps, { publish, complain });
  }

  stop(): void {
    this.pilots.stop();
  }

  /** MQTT 3.1.1 has no way to refuse a message, so the reason is published. Says whether it was news. */
  complain({ topic, code, message }: Complaint): boolean {
    const complaint = { topic: topic.slice(0, 500), code, message };
    if (this.complained.has(`${code} ${complaint.topic}`)) return false;
    this.complained.set(`${code} ${complaint.topic}`, true);
    this.publish(errorsTopic(this.networkId), complaint);
    return true;
  }

  /**
   * Resolves once the message is stored or refused. False where sending it again could help. Messages are stored
   * together, but resolve in turn: MQTT wants acknowledgements in the order of their messages.
   */
  take(topic: string, payload: Buffer): Promise<boolean> {
    const outcome = this.store(topic, payload);
    return (this.last = this.last.then(() => outcome));
  }

  private async store(topic: string, payload: Buffer): Promise<boolean> {
    const { deps, caller, networkId } = this;
    try {
      deps.gate.spend(caller);
      if (payload.length > deps.limits.messageBytes)
        throw limitError(deps.limits, 'messageBytes', 'The message has too many bytes.');
      const report = readVdaMessage(topic, payload, Date.now());
      if (!report) return true;
      const source = { ...reporterOf(caller, networkId), protocol: 'vda5050' } as const;
      const isState = topic.endsWith('/state');
      if (isState) this.pilots.hear(topic, payload);
      await acceptOne(deps, source, report);
      if (isState) await this.pilots.admit(topic, payload, report, source);
      return true;
    } catch (error) {
      const { code, message, httpStatus } = refusalOf(error);
      if (this.complain({ topic, code, message }) && code === INTERNAL_ERROR)
        deps.log.error({ err: error }, 'An MQTT message failed');
      return httpStatus === 400 || httpStatus === 403;
    }
  }
}
