// A controller's actions. Any server takes them, and the one that dispatches the shift carries them out.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from '../../dispatch/inputs';
import { InputError, type Fault } from '../../model/fault';
import type { ShiftAction } from '../../store/generated/client';
import { isOutage } from '../../store/pool';
import { asJson, loadShift, type StoredShift } from '../../store/shifts/shifts';
import type { Core } from '../core';
import type { Dependencies } from '../dependencies';
import { actionRequested } from './action-inbox';
import { requireActive, shiftEndedError } from './end-shift';

/** Long enough for another server to take the shift over. */
const GIVE_UP_MS = 20_000;
const FIRST_LOOK_MS = 5;
const LAST_LOOK_MS = 250;
/** If a stop of all vehicles is not stored by then, it is sent without. */
const HALT_AFTER_MS = 500;

export function madeUpId(prefix: string): string {
  return `${prefix}-${randomUUID().slice(0, 8)}`;
}

/** Settles once the action is stored with its effects. Throws an InputError if it was refused, and then nothing changed. */
export async function act(
  core: Core,
  shiftId: string,
  actor: string,
  commandFor: (shift: StoredShift) => Command,
): Promise<ShiftAction> {
  const { id } = await core.store.transaction(async (transaction) => {
    const shift = await loadShift(transaction, shiftId);
    requireActive(shift);
    transaction.publish(actionRequested, shiftId, undefined);
    return transaction.prisma.shiftAction.create({
      data: { shiftId, actor, command: asJson(commandFor(shift)) },
    });
  });
  const action = await outcomeOf(core, id);
  if (action.status === 'REFUSED') throw new InputError(action.faults as unknown as Fault[]);
  return action;
}

async function outcomeOf({ store: { prisma } }: Core, id: string): Promise<ShiftAction> {
  const giveUpAtMs = Date.now() + GIVE_UP_MS;
  for (let waitMs = FIRST_LOOK_MS; ; waitMs = Math.min(LAST_LOOK_MS, 1.5 * waitMs)) {
    await sleep(waitMs);
    const { shift, ...action } = await prisma.shiftAction.findUniqueOrThrow({
      where: { id },
      include: { shift: { select: { status: true } } },
    });
    if (action.status !== 'PENDING') return action;
    if (shift.status === 'ACTIVE' && Date.now() < giveUpAtMs) continue;
    const { faults } =
      shift.status === 'ACTIVE'
        ? InputError.of(
            'NO_DISPATCHER',
            'No server is dispatching this shift just now, so nothing was done. Try again.',
          )
        : shiftEndedError();
    await prisma.shiftAction.updateMany({
      where: { id, status: 'PENDING' },
      data: { status: 'REFUSED', faults: asJson(faults) },
    });
  }
}

/**
 * As `act`, but it can't fail for want of Postgres or a dispatcher: the drivers on this server are then told from
 * memory, and it keeps trying to store the stop. In that case it gives no action.
 */
export async function stopAll(
  deps: Dependencies,
  shiftId: string,
  actor: string,
  reason?: string,
): Promise<ShiftAction | undefined> {
  const { shiftStates, shiftRunners, log } = deps;
  const storing = (async (): Promise<ShiftAction | undefined> => {
    while (!shiftRunners.isStopped) {
      try {
        return await act(deps, shiftId, actor, () => ({ type: 'stopAll', reason }));
      } catch (error) {
        if (!isOutage(error) && (error as InputError).faults?.[0].code !== 'NO_DISPATCHER') throw error;
        await sleep(LAST_LOOK_MS);
      }
    }
    return undefined;
  })();
  const action = await Promise.race([storing, sleep(HALT_AFTER_MS)]);
  if (action) return action;
  shiftStates.setHalt(shiftId, true, reason);
  storing
    .then(() => shiftStates.setHalt(shiftId, false))
    .catch((error: unknown) => {
      log.error({ err: error, shiftId }, 'A stop of all vehicles could not be stored');
      shiftStates.setHalt(shiftId, false);
    });
  return undefined;
}
