// Controllers' actions wait in the store for the server that dispatches their shift. This is that server's end.
import type { Command } from '../../dispatch/inputs';
import { InputError } from '../../model/fault';
import { Topic, type Unsubscribe } from '../../store/events';
import type { Prisma } from '../../store/generated/client';
import { asJson } from '../../store/shifts/shifts';
import type { Store, Transaction } from '../../store/store';

/** Keyed by the shift's id. */
export const actionRequested = new Topic('action');

export class ActionInbox {
  private readonly seenIds = new Set<string>();
  private waiting: { id: string; command: Command }[] = [];
  private outcomes = new Map<string, Prisma.ShiftActionUpdateManyMutationInput>();

  constructor(
    private readonly store: Store,
    private readonly shiftId: string,
  ) {}

  get hasOutcomes(): boolean {
    return this.outcomes.size > 0;
  }

  listen({ onMail, onFailure }: { onMail: () => void; onFailure: (error: unknown) => void }): Unsubscribe {
    const fetch = (): void => void this.fetch().then(onMail, onFailure);
    const subscriptions = [
      this.store.events.subscribe(actionRequested, this.shiftId, fetch),
      this.store.events.onResync(fetch),
    ];
    fetch();
    return () => subscriptions.forEach((unsubscribe) => unsubscribe());
  }

  carryOut(atSeconds: number, obey: (command: Command) => void): void {
    for (const { id, command } of this.waiting.splice(0)) {
      try {
        obey(command);
        this.outcomes.set(id, { status: 'DONE', atSeconds });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.outcomes.set(id, { status: 'REFUSED', faults: asJson(error.faults) });
      }
    }
  }

  /** Gives the write of the outcomes so far, to go in one transaction with their effects. */
  takeOutcomes(): (transaction: Transaction) => Promise<void> {
    const { outcomes } = this;
    this.outcomes = new Map();
    return async ({ prisma }) => {
      for (const [id, data] of outcomes) {
        const { count } = await prisma.shiftAction.updateMany({ where: { id, status: 'PENDING' }, data });
        // Its controller has been told that it did not happen, so its effects must not be stored.
        if (count === 0) throw new Error('An action was given up while it was being carried out.');
      }
    };
  }

  private async fetch(): Promise<void> {
    const where = { shiftId: this.shiftId, status: 'PENDING' } as const;
    const rows = await this.store.prisma.shiftAction.findMany({ where, orderBy: { id: 'asc' } });
    for (const { id, command } of rows.filter(({ id }) => !this.seenIds.has(id))) {
      this.seenIds.add(id);
      this.waiting.push({ id, command: command as unknown as Command });
    }
  }
}
