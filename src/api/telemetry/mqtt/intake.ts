// Takes the VDA 5050 messages of one MQTT connection.
import { LRUCache } from 'lru-cache';
import type { Caller } from '../../../services/access/caller';
import type { Dependencies } from '../../../services/dependencies';
import { limitError } from '../../../services/limits';
import { INTERNAL_ERROR, refusalOf, type Refusal } from '../../../services/refusal';
import { acceptOne, reporterOf } from '../access';
import { readVdaMessage } from './vda5050';

/** A vehicle that sends a bad message ten times a second is told of it this often. */
const COMPLAIN_EVERY_MS = 10_000;

export interface Complaint extends Pick<Refusal, 'code' | 'message'> {
  topic: string;
}

export class Intake {
  private last = Promise.resolve(true);
  private readonly complained = new LRUCache<string, true>({ max: 200, ttl: COMPLAIN_EVERY_MS });

  /** MQTT 3.1.1 has no way to refuse a message, so `complain` publishes why. */
  constructor(
    private readonly deps: Dependencies,
    private readonly caller: Caller,
    private readonly networkId: string,
    private readonly complain: (complaint: Complaint) => void,
  ) {}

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
      if (report) await acceptOne(deps, { ...reporterOf(caller, networkId), protocol: 'vda5050' }, report);
      return true;
    } catch (error) {
      const { code, message, httpStatus } = refusalOf(error);
      const complaint = { topic: topic.slice(0, 500), code, message };
      if (!this.complained.has(`${code} ${complaint.topic}`)) {
        this.complained.set(`${code} ${complaint.topic}`, true);
        if (code === INTERNAL_ERROR) deps.log.error({ err: error }, 'An MQTT message failed');
        this.complain(complaint);
      }
      return httpStatus === 400 || httpStatus === 403;
    }
  }
}
