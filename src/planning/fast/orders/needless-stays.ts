// A stay in a bay is there to let another vehicle by. Once that one has gone elsewhere, it only keeps others out of the bay.
import { NO_EVENT, NO_WAY, OWN, type EventGraph } from './event-graph';
import { follows, NO_RESOURCE } from './way-graph';
import type { Solution } from './solution';

/** Those who stand in a bay for nothing wait at its stop line instead. No time gets later, but they need timing. */
export function dropNeedlessStays(solution: Solution): void {
  const { graph, ways, agenda } = solution;
  if (agenda.source.holding !== 'anywhere') return;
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
  for (const arrival of needless) dropStay(graph, arrival);
}

/** Makes the end of the drive before a stay and the beginning of the one after it one event. */
function dropStay(graph: EventGraph, arrival: number): void {
  const [drive, departure] = [graph.previous(arrival), graph.next[arrival]];
  const { track } = graph.ways.all[graph.way[drive]];
  graph.leaveQueue(graph.slot[arrival], arrival);
  const place = graph.leaveTrack(track, drive);
  graph.setEdge(departure, OWN, drive, graph.stageSeconds(drive));
  graph.next[drive] = graph.release[drive] = departure;
  graph.join(track, place, drive);
  graph.removeEvent(arrival);
}

function isNeedless({ graph, ways, trips }: Solution, arrival: number): boolean {
  const { earliest, next, orders } = graph;
  if (graph.way[arrival] === NO_WAY) return false;
  const trip = trips[graph.trip[arrival]];
  const drive = graph.previous(arrival);
  if (arrival === trip.opening.event || next[arrival] === trip.end) return false;
  if (graph.leg[arrival] !== graph.leg[drive] || graph.slot[drive] !== NO_RESOURCE) return false;
  const { track, heading, closures } = ways.all[graph.way[drive]];
  if (closures.length > 0) return false;
  const behind = orders.at(track, orders.placeAfter(track, graph.position[drive], graph.position));
  if (behind === NO_EVENT) return true;
  const leaveSeconds = earliest[next[arrival]];
  return follows(graph.heading[behind], heading)
    ? earliest[next[behind]] > leaveSeconds + ways.followingGapSeconds
    : earliest[behind] > leaveSeconds + ways.gapSeconds[track];
}
