// VDA 5050 as a master control writes it, and what it reads of a robot's state to do so.
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Waypoint } from './course';

const position = z.object({ x: z.number(), y: z.number(), mapId: z.string() }).nullish();
const actionStates = z.array(z.object({ actionId: z.string() })).default([]);

export const robotStateShape = z
  .object({
    version: z.string().max(20),
    orderId: z.string(),
    orderUpdateId: z.int(),
    lastNodeId: z.string(),
    lastNodeSequenceId: z.int(),
    nodeStates: z.array(z.object({ nodeId: z.string(), sequenceId: z.int(), released: z.boolean() })),
    paused: z.boolean().nullish(),
    agvPosition: position,
    mobileRobotPosition: position,
    actionStates,
    instantActionStates: actionStates,
  })
  .transform(({ agvPosition, mobileRobotPosition, actionStates, instantActionStates, ...state }) => ({
    ...state,
    position: mobileRobotPosition ?? agvPosition,
    actionIds: [...actionStates, ...instantActionStates].map(({ actionId }) => actionId),
  }));

export type RobotState = z.output<typeof robotStateShape>;

export interface RobotOrder {
  orderId: string;
  orderUpdateId: number;
  firstSequenceId: number;
  waypoints: Waypoint[];
  /** So many of them are the base. The rest are the horizon. */
  releasedCount: number;
  mapId: string;
  /** How far from its first node the robot may be. */
  startMeters?: number;
}

export type InstantActionType = 'startPause' | 'stopPause' | 'cancelOrder';

export const actionIdStart = (type: InstantActionType): string => `adit.${type}.`;

/** The text of 2.0 and its schema spell three names differently, and robots follow either. */
const isTwoZero = (version: string): boolean => version.startsWith('2.0');
const isThree = (version: string): boolean => version.startsWith('3');

export function orderBody(version: string, order: RobotOrder): object {
  const {
    orderId,
    orderUpdateId,
    firstSequenceId,
    waypoints,
    releasedCount,
    mapId,
    startMeters: meters,
  } = order;
  const deviation = meters && {
    allowedDeviationXY: isThree(version) ? { a: meters, b: meters, theta: 0 } : meters,
    ...(isTwoZero(version) && { allowedDeviationXy: meters }),
  };
  const nodes = waypoints.map(({ nodeId, x, y }, at) => ({
    ...{ nodeId, sequenceId: firstSequenceId + 2 * at, released: at < releasedCount, actions: [] },
    nodePosition: { x, y, mapId, ...(at === 0 && deviation) },
  }));
  const edges = waypoints.slice(1).map(({ nodeId: endNodeId, speedLimitKph }, at) => {
    const startNodeId = waypoints[at].nodeId;
    return {
      edgeId: `${startNodeId}-${endNodeId}`,
      ...{ sequenceId: firstSequenceId + 2 * at + 1, released: at + 1 < releasedCount, actions: [] },
      ...(!isThree(version) && { startNodeId, endNodeId }),
      ...(speedLimitKph !== undefined && {
        [isThree(version) ? 'maximumSpeed' : 'maxSpeed']: speedLimitKph / 3.6,
      }),
    };
  });
  return { orderId, orderUpdateId, nodes, edges };
}

export function instantActionBody(version: string, actionType: InstantActionType): object {
  const action = { actionType, actionId: actionIdStart(actionType) + randomUUID(), blockingType: 'NONE' };
  if (!isTwoZero(version)) return { actions: [action] };
  const actions = [{ ...action, actionName: actionType }];
  return { actions, instantActions: actions };
}
