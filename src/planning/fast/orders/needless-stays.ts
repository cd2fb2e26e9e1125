// A stay in a bay is there to let another vehicle by. Once that one has gone elsewhere, it only keeps others out of the bay.
import { NO_EVENT } from './event-graph';
import { NO_RESOURCE } from './way-graph';
import type { Solution } from './solution';

/** Those who stand in a bay for nothing wait at its stop line instead. No time gets later. */
export function dropNeedlessStays(solution: Solution): void {
  const { graph, ways, timing } = solution;
  const { orders } = graph;
  const needless: number[] = [];
  for (const { isBay, stay } of ways.vertices) {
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

function isNeedless({ graph, ways, trips }: Solution, arrival: number): boolean {
  const { earliest, next, orders } = graph;
  const trip = trips[graph.trip[arrival]];
  if (arrival === trip.opening.event || ways.all[graph.way[arrival]] === trip.job.site.stay) return false;
  const drive = graph.previous(arrival);
  if (graph.slot[drive] !== NO_RESOURCE) return false;
  const { track, heading } = ways.all[graph.way[drive]];
  const behind = orders.at(track, orders.placeAfter(track, graph.position[drive], graph.position));
  if (behind === NO_EVENT) return true;
  const leaveSeconds = earliest[next[arrival]];
  return graph.heading[behind] === heading
    ? earliest[next[behind]] > leaveSeconds + ways.followingGapSeconds
    : earliest[behind] > leaveSeconds + ways.gapSeconds[track];
}
