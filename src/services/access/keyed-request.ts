// A request with an Idempotency-Key. Each of its transactions stores its result as a part of itself, so when the
// request comes again, on any server, that transaction is not run again but gives the same result.
import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import { InputError } from '../../model/fault';
import type { Database, Store, Transaction } from '../../store/store';
import type { Core, Part } from '../core';
import { hashOf } from './keys';

const KEPT_DAYS = 7;
const PRUNE_MS = 3_600_000;
const ANSWER = 'answer';
const ANSWER_WAIT_MS = 100;
const ANSWER_LOOKS = 30;
const [IV_BYTES, TAG_BYTES] = [12, 16];

export class KeyedRequest {
  private readonly requestId: string;
  private readonly cipherKey: Buffer;
  private readonly inputHash: string;
  private readonly steps = new Set<string>();

  /** `secret` is the caller's own, so that no one else's request can be met, or read from the database. */
  constructor(
    private readonly store: Store,
    { secret, key, input }: { secret: string; key: string; input: string },
  ) {
    if (!/^[ -~]{1,255}$/.test(key))
      throw InputError.of('INVALID_VALUE', 'An Idempotency-Key has 1 to 255 printable ASCII characters.');
    const derive = (purpose: string): Buffer =>
      createHmac('sha256', secret).update(`${purpose} ${key}`).digest();
    this.requestId = derive('id').toString('hex');
    this.cipherKey = derive('seal');
    this.inputHash = hashOf(input);
  }

  /** Nothing if it has not been answered. Throws if the key was used for another request. */
  async firstAnswer(): Promise<unknown> {
    const answer = (await this.storedSteps(this.store)).get(ANSWER);
    return answer && this.opened(answer);
  }

  /** The store for one mutation of the request. */
  storeFor(mutation: string): Store {
    let done = 0;
    const transaction = async <Result>(
      work: (transaction: Transaction) => Promise<Result>,
    ): Promise<Result> => {
      const step = `${mutation} ${done + 1}`;
      const result = await this.store.transaction((within) => this.once(within, step, work));
      done++;
      this.steps.add(step);
      return result;
    };
    return Object.assign(Object.create(this.store) as Store, { transaction });
  }

  /** Gives the answer that counts: this one, unless another attempt's was there first. */
  async keepAnswer(answer: unknown): Promise<unknown> {
    for (let look = 0; look < ANSWER_LOOKS; look++) {
      const stored = await this.storedSteps(this.store);
      if (stored.has(ANSWER)) return this.opened(stored.get(ANSWER)!);
      // Otherwise this attempt was refused for what an earlier one had changed, and that one's answer is the true one.
      if (![...stored.keys()].every((step) => this.steps.has(step))) await sleep(ANSWER_WAIT_MS);
      else if (await this.claim(this.store, ANSWER, this.sealed(answer))) return answer;
    }
    const message = 'A request with this Idempotency-Key has been carried out, but its answer is not there.';
    throw InputError.of('ALREADY_DONE', message);
  }

  private async once<Result>(
    transaction: Transaction,
    step: string,
    work: (transaction: Transaction) => Promise<Result>,
  ): Promise<Result> {
    if (!(await this.claim(transaction, step)))
      return this.opened((await this.storedSteps(transaction)).get(step)!) as Result;
    const result = await work(transaction);
    const where = { requestId: this.requestId, step };
    await transaction.prisma.requestStep.updateMany({ where, data: { sealed: this.sealed(result) } });
    return result;
  }

  /** It waits while another transaction has claimed the step, and is false if that one commits. */
  private async claim(
    { prisma }: Database,
    step: string,
    sealed?: Uint8Array<ArrayBuffer>,
  ): Promise<boolean> {
    const data = { requestId: this.requestId, step, inputHash: this.inputHash, sealed };
    return (await prisma.requestStep.createMany({ data, skipDuplicates: true })).count > 0;
  }

  private async storedSteps({ prisma }: Database): Promise<Map<string, Uint8Array>> {
    const rows = await prisma.requestStep.findMany({ where: { requestId: this.requestId } });
    if (rows.some(({ inputHash }) => inputHash !== this.inputHash))
      throw InputError.of('IDEMPOTENCY_KEY_REUSED', 'This Idempotency-Key was used for another request.');
    return new Map(rows.map(({ step, sealed }) => [step, sealed!]));
  }

  private sealed(value: unknown): Uint8Array<ArrayBuffer> {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.cipherKey, iv);
    return Buffer.concat([iv, cipher.update(serialize(value)), cipher.final(), cipher.getAuthTag()]);
  }

  private opened(sealed: Uint8Array): unknown {
    const cipher = createDecipheriv('aes-256-gcm', this.cipherKey, sealed.subarray(0, IV_BYTES));
    cipher.setAuthTag(sealed.subarray(-TAG_BYTES));
    return deserialize(Buffer.concat([cipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)), cipher.final()]));
  }
}

export function forgetOldRequests({ store, log }: Core): Part {
  let timer: NodeJS.Timeout | undefined;
  const prune = async (): Promise<void> => {
    const where = { createdAt: { lt: new Date(Date.now() - KEPT_DAYS * 86_400_000) } };
    await store.prisma.requestStep
      .deleteMany({ where })
      .catch((error: unknown) => log.warn({ err: error }, 'Old Idempotency-Keys were not removed'));
  };
  return {
    start() {
      timer = setInterval(() => void prune(), PRUNE_MS);
      return prune();
    },
    stop: () => clearInterval(timer),
  };
}
