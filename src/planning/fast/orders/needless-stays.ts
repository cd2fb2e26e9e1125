// A stay in a bay is there to let another vehicle by. Once that one has gone elsewhere, it only keeps others out of the bay.
import { NO_EVENT } from './event-graph';
import { NO_RESOURCE } from './roads';
import type { Solution } from './solution';

/** Those who stand in a bay for nothing wait at its stop line instead. No time gets later. */
export function dropNeedlessStays(solution: Solution): void {
  const { graph, roads, timing } = solution;
  const { orders } = graph;
  const needless: number[] = [];
  for (const { isBay, stay } of roads.stops) {
    if (!isBay) continue;
    for (let slot = stay.firstSlot; slot < stay.firstSlot + stay.slotCount; slot++) {
      for (let place = orders.size[slot] - 1; place >= orders.fixedCount[slot]; place--) {
        const arrival = orders.at(slot, place);
        if (isNeedless(solution, arrival)) needless.push(arrival);
      }
    }
  }
  for (const arrival of needless) solution.dropStay(arrival);
  timing.retime();
}

function isNeedless({ graph, roads, trips }: Solution, arrival: number): boolean {
  const { earliest, next, orders } = graph;
  const trip = trips[graph.trip[arrival]];
  if (arrival === trip.opening.event || roads.ways[graph.way[arrival]] === trip.job.site.stay) return false;
  const drive = graph.previous(arrival);
  if (graph.slot[drive] !== NO_RESOURCE) return false;
  const { lane, heading } = roads.ways[graph.way[drive]];
  const behind = orders.at(lane, orders.placeAfter(lane, graph.position[drive], graph.position));
  if (behind === NO_EVENT) return true;
  const leaveSeconds = earliest[next[arrival]];
  return graph.heading[behind] === heading
    ? earliest[next[behind]] > leaveSeconds + roads.followingGapSeconds
    : earliest[behind] > leaveSeconds + roads.gapSeconds[lane];
}
