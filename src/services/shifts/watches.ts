// Subscriptions to shifts. Each sends what holds now, and then the latest of what has changed.
import type { Instruction } from '../../dispatch/outputs';
import { InputError } from '../../model/fault';
import type { Unsubscribe } from '../../store/events';
import { notFound } from '../../store/rows';
import {
  ACTIVE_AND_REAL,
  alertOf,
  shiftChanged,
  shiftsChanged,
  type StoredAlert,
} from '../../store/shifts/shifts';
import type { Dependencies } from '../dependencies';
import { watch, watchState } from '../watch';
import type { ShiftState } from './states';

type Watched<Item> = Promise<AsyncIterableIterator<Item>>;

export function watchShift(
  { store: { events }, shiftStates }: Dependencies,
  shiftId: string,
): Watched<ShiftState> {
  return watchState(events, {
    listen: (wake) => events.subscribe(shiftChanged, shiftId, wake),
    read: () => shiftStates.current(shiftId),
    versionOf: (state) => state,
    isFinal: ({ status }) => status !== 'ACTIVE',
  });
}

/** Follows one shift to its end, and sends what `news` makes of each state. */
function watchNews<Item>(
  { store: { events }, shiftStates }: Dependencies,
  shiftId: string,
  news: (state: ShiftState) => Item[] | Promise<Item[]>,
): Watched<Item> {
  let isOver = false;
  return watch(events, {
    listen: (wake) => events.subscribe(shiftChanged, shiftId, wake),
    isOver: () => isOver,
    async read() {
      const state = await shiftStates.current(shiftId);
      const items = await news(state);
      isOver = state.status !== 'ACTIVE';
      return items;
    },
  });
}

export interface InstructionNews {
  vehicleId: string;
  /** Absent where the vehicle has none any more. */
  instruction?: Instruction;
}

/** Gives a function that tells what is new in each set of instructions that it is shown: at first, all of `vehicleIds`. */
function instructionNews(
  vehicleIds: readonly string[],
  onlyVehicleId?: string,
): (instructions: Map<string, Instruction>) => InstructionNews[] {
  if (onlyVehicleId !== undefined && !vehicleIds.includes(onlyVehicleId)) {
    throw InputError.of('UNKNOWN_VEHICLE', `There is no vehicle ${JSON.stringify(onlyVehicleId)}.`, [
      'vehicleId',
    ]);
  }
  let sent = new Map<string, Instruction | null>(vehicleIds.map((vehicleId) => [vehicleId, null]));
  return (instructions) => {
    const watched =
      onlyVehicleId === undefined ? new Set([...sent.keys(), ...instructions.keys()]) : [onlyVehicleId];
    const changed = [...watched].filter((vehicleId) => sent.get(vehicleId) !== instructions.get(vehicleId));
    sent = instructions;
    return changed.map((vehicleId) => ({ vehicleId, instruction: instructions.get(vehicleId) }));
  };
}

export async function watchShiftInstructions(
  deps: Dependencies,
  shiftId: string,
  vehicleId?: string,
): Watched<Instruction> {
  const { vehicles } = (await deps.shiftStates.current(shiftId)).situation;
  const newsOf = instructionNews(
    vehicles.map((vehicle) => vehicle.vehicleId),
    vehicleId,
  );
  return watchNews(deps, shiftId, ({ instructions }) =>
    newsOf(instructions).flatMap(({ instruction }) => instruction ?? []),
  );
}

/**
 * A network's real instructions, from one shift to the next. At first it also tells of vehicles that have none, so that
 * a cab that reconnects drops an old permission.
 */
export async function watchInstructions(
  { store: { events, prisma }, shiftStates, telemetry }: Dependencies,
  { networkId, vehicleId }: { networkId: string; vehicleId?: string },
): Watched<InstructionNews & { shiftId?: string }> {
  const { site } = await telemetry.sites.get(networkId);
  const newsOf = instructionNews([...site.vehicles.keys()], vehicleId);
  let shiftId: string | undefined;
  let mustLookUp = true;
  const lookUp = async (): Promise<void> => {
    mustLookUp = false;
    try {
      const select = { shifts: { where: ACTIVE_AND_REAL, select: { id: true } } };
      const network = await prisma.network.findUnique({ where: { id: networkId }, select });
      if (!network) throw notFound('network', networkId);
      shiftId = network.shifts[0]?.id;
    } catch (error) {
      mustLookUp = true;
      throw error;
    }
  };
  return watch(events, {
    listen(wake): Unsubscribe[] {
      const lookUpAgain = (): void => {
        mustLookUp = true;
        wake();
      };
      return [
        events.subscribe(shiftsChanged, networkId, lookUpAgain),
        events.onResync(lookUpAgain),
        events.subscribeToAll(shiftChanged, (_, changedId) => {
          if (changedId === shiftId) wake();
        }),
      ];
    },
    async read() {
      if (mustLookUp) await lookUp();
      const instructions = shiftId
        ? (await shiftStates.current(shiftId)).instructions
        : new Map<string, Instruction>();
      return newsOf(instructions).map((news) => ({ ...news, shiftId }));
    },
  });
}

/** The open alerts, then each alert as it is raised, acknowledged or cleared. */
export function watchAlerts(deps: Dependencies, shiftId: string): Watched<StoredAlert> {
  let sent = new Map<string, StoredAlert>();
  return watchNews(deps, shiftId, async ({ openAlerts }) => {
    const open = new Map(openAlerts.map((alert) => [alert.id, alert]));
    const clearedIds = [...sent.keys()].filter((id) => !open.has(id));
    const cleared =
      clearedIds.length > 0
        ? await deps.store.prisma.alert.findMany({ where: { id: { in: clearedIds } } })
        : [];
    const changed = openAlerts.filter(
      ({ id, acknowledgedBy }) => sent.get(id)?.acknowledgedBy !== acknowledgedBy,
    );
    sent = open;
    return [...cleared.map(alertOf), ...changed];
  });
}
