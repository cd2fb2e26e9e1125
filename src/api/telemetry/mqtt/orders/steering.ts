// What to tell a robot so that its order fits its permission. A base can't be taken back, so a permission that is
// withdrawn pauses the robot, or cancels its order. It goes by the robot's own state, so any server can take over.
import { crc32 } from 'node:zlib';
import type { HoldReason, Instruction } from '../../../../dispatch/outputs';
import { nearestPiece, type RobotCourse } from './course';
import { actionIdStart, type InstantActionType, type RobotOrder, type RobotState } from './messages';

/** While one of these holds, it is to stand where it is, and not drive on to a shorter limit. */
const STANDSTILLS: (HoldReason | undefined)[] = ['allStopped', 'held', 'outOfService', 'trouble'];
/** One that is further from its route is not sent on its way. */
const MOST_OFF_METERS = 10;
const START_SLACK_METERS = 1;

export interface Guidance {
  shiftId: string;
  instruction: Instruction;
  course: RobotCourse;
}

export type SteeringMove = { order: RobotOrder } | { action: InstantActionType } | { trouble: string };

export class Steering {
  private hasPaused = false;
  private arrival?: { key: string; atMs: number };

  nextMove(state: RobotState, guidance: Guidance | undefined, nowMs: number): SteeringMove | undefined {
    const isBusy = state.nodeStates.length > 0;
    if (!guidance) return isBusy && !isEnding(state) ? { action: 'cancelOrder' } : undefined;
    const { instruction, course } = guidance;
    const own = progressOf(state, guidance);
    const isStandstill = STANDSTILLS.includes(instruction.hold?.reason);

    if (isBusy) {
      if (!own) return isEnding(state, course) ? undefined : { action: 'cancelOrder' };
      const isWithdrawn = course.limit < own.baseEnd && own.passed < own.baseEnd;
      if (instruction.hold?.reason === 'allStopped' || (isWithdrawn && isStandstill))
        return this.pause(state);
      if (isWithdrawn) return { action: 'cancelOrder' };
    } else if (isStandstill) return undefined;
    if (state.paused) return this.isPausedByAdit(state) ? { action: 'stopPause' } : undefined;
    this.hasPaused = false;

    const { position } = state;
    if (!position) return { trouble: 'Orders need a position in each state.' };
    const reached = Math.max(0, instruction.reachedIndex);
    const piece = own
      ? undefined
      : nearestPiece(
          course,
          position,
          course.nodeAt[reached],
          (course.nodeAt[reached + 1] ?? course.waypoints.length) - 1,
        );
    const passed = own?.passed ?? piece!.index;
    const limit = this.limitWithDwells(guidance, passed, nowMs);
    const first = isBusy ? own!.baseEnd : passed;
    if (limit <= first) return undefined;
    if (piece && piece.offMeters > MOST_OFF_METERS)
      return { trouble: `It is ${Math.round(piece.offMeters)} m from its route, so it gets no order.` };

    const part = {
      waypoints: course.waypoints.slice(first),
      releasedCount: limit - first + 1,
      mapId: position.mapId,
    };
    if (isBusy)
      return {
        order: {
          ...part,
          orderId: state.orderId,
          orderUpdateId: state.orderUpdateId + 1,
          firstSequenceId: 2 * (first - own!.start),
        },
      };
    const startMeters =
      Math.hypot(position.x - part.waypoints[0].x, position.y - part.waypoints[0].y) + START_SLACK_METERS;
    const orderId = `${orderIdStart(guidance)}${first}.${nowMs.toString(36)}`;
    return { order: { ...part, orderId, orderUpdateId: 0, firstSequenceId: 0, startMeters } };
  }

  private pause({ paused }: RobotState): SteeringMove | undefined {
    if (paused) return undefined;
    this.hasPaused = true;
    return { action: 'startPause' };
  }

  /** A pause from the robot's own button is not Adit's to end. */
  private isPausedByAdit({ actionIds }: RobotState): boolean {
    const last = actionIds.findLast(
      (id) => id.startsWith(actionIdStart('startPause')) || id.startsWith(actionIdStart('stopPause')),
    );
    return this.hasPaused || (last?.startsWith(actionIdStart('startPause')) ?? false);
  }

  /** A driver waits until the work at a stop is done. A robot has to be kept there. */
  private limitWithDwells(guidance: Guidance, passed: number, nowMs: number): number {
    const { instruction, course } = guidance;
    const key = `${orderIdStart(guidance)}${passed}`;
    if (this.arrival?.key !== key) this.arrival = { key, atMs: nowMs };
    const stoodSeconds = (nowMs - this.arrival.atMs) / 1000;
    const next = instruction.stops.find(
      ({ index, dwellSeconds }) =>
        dwellSeconds > (course.nodeAt[index] === passed ? stoodSeconds : 0) && course.nodeAt[index] >= passed,
    );
    return Math.min(course.limit, next ? course.nodeAt[next.index] : Infinity);
  }
}

/** An order's id names its trip and its first waypoint. */
function orderIdStart({ shiftId, instruction }: Guidance): string {
  return `adit.${crc32(`${shiftId} ${instruction.tripId}`).toString(36)}.`;
}

/** By waypoints of the course. Nothing where the robot's order is for another trip or another way. */
function progressOf(
  state: RobotState,
  guidance: Guidance,
): { start: number; passed: number; baseEnd: number } | undefined {
  const prefix = orderIdStart(guidance);
  if (!state.orderId.startsWith(prefix)) return undefined;
  const start = parseInt(state.orderId.slice(prefix.length));
  const ahead = state.nodeStates.filter(({ released }) => released);
  // Until it has taken its first node as reached, its last node is of the order before.
  const last = ahead.some(({ sequenceId }) => sequenceId === 0)
    ? []
    : [{ nodeId: state.lastNodeId, sequenceId: state.lastNodeSequenceId }];
  const base = [...last, ...ahead].map(({ nodeId, sequenceId }) => ({
    nodeId,
    index: start + sequenceId / 2,
  }));
  if (base.some(({ nodeId, index }) => guidance.course.waypoints[index]?.nodeId !== nodeId)) return undefined;
  return {
    start,
    passed: Math.min(...base.map(({ index }) => index)),
    baseEnd: Math.max(...base.map(({ index }) => index)),
  };
}

/** Dispatch may take a trip as done while the robot drives its last metres, from the stop line to where the next starts. */
function isEnding(
  { nodeStates: [last, ...others], lastNodeId, paused }: RobotState,
  course?: RobotCourse,
): boolean {
  const isLastPiece = others.length === 0 && last.released && lastNodeId.includes(`:${last.nodeId}:`);
  return isLastPiece && !paused && last.nodeId === (course?.waypoints[0].nodeId ?? last.nodeId);
}
