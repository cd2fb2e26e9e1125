// Finds the places that one stage can take: in its track, then in a slot, then at its gate. Each full choice is offered
// as a label. A place is calm if it pushes nobody further; those after a calm one only cost more, so they are left
// until the search has come to it.
import { firstFreeSeconds } from '../../../model/problem/calendar';
import type { DeadlockCheck } from './deadlock-check';
import * as events from './event-graph';
import type { EventGraph } from './event-graph';

import { RouteLabel, type OpenLabels } from './labels';
import * as wayGraph from './way-graph';
import { PLAIN_STYLE, type RouteStyle } from './style';

// As in timing.ts, inner loops don't look up imports.
const { NO_EVENT } = events;
const { follows, FOREVER, NEVER, NO_RESOURCE } = wayGraph;

export class PlaceFinder {
  /** The caller sets its parent, way, leg, gate and tolls. */
  readonly draft: RouteLabel;
  // And these, for a stay: the event that its beginning waits for, and the least times for its end and its release.
  clearance = NO_EVENT;
  leaveSeconds = 0;
  releaseSeconds = 0;
  private style = PLAIN_STYLE;
  private openingEvent = NO_EVENT;
  private vehicle = 0;
  private tripDueSeconds = 0;
  private stageSeconds = 0;
  private leftSeconds = 0;
  /** Beginning the stage after this makes someone too late. */
  private lastBeginSeconds = 0;
  // What the track asks of the stage's beginning and end.
  private entryCalmSeconds = 0;
  private entryDueSeconds = 0;
  private exitReadySeconds = 0;
  private exitCalmSeconds = 0;
  private exitDueSeconds = 0;

  constructor(
    private readonly graph: EventGraph,
    private readonly check: DeadlockCheck,
    private readonly open: OpenLabels,
  ) {
    this.draft = new RouteLabel(graph.ways.all[0]);
  }

  reset(style: RouteStyle, openingEvent: number, tripDueSeconds: number): void {
    this.style = style;
    this.openingEvent = openingEvent;
    this.vehicle = this.graph.vehicle[openingEvent];
    this.tripDueSeconds = tripDueSeconds;
  }

  /** Offers the draft's stage at its first places, or at those after a label's. */
  offerPlaces(
    stageSeconds: number,
    leftSeconds: number,
    after: RouteLabel | undefined,
    letsBy: boolean,
  ): void {
    const { draft } = this;
    const { parent, way } = draft;
    this.stageSeconds = stageSeconds;
    this.leftSeconds = leftSeconds;
    const dueSeconds = Math.min(parent.dueSeconds, this.tripDueSeconds - leftSeconds - stageSeconds);
    this.lastBeginSeconds = Math.min(dueSeconds + this.style.lateLimitSeconds, FOREVER - 1);
    let readySeconds = Math.max(parent.seconds, way.opensAtSeconds, this.graph.earliest[this.clearance]);
    if (way.closures.length > 0) readySeconds = firstFreeSeconds(way.closures, readySeconds, stageSeconds);
    if (readySeconds > this.lastBeginSeconds) return;
    if (way.track !== NO_RESOURCE) {
      this.tryTrack(readySeconds, after ? after.trackPlace + 1 : this.firstPlace(way.track, readySeconds));
      return;
    }
    draft.trackPlace = 0;
    draft.trackAhead = draft.exitAhead = NO_EVENT;
    this.exitReadySeconds = letsBy ? this.passedSeconds(readySeconds) : 0;
    this.setTrackBehind(NO_EVENT);
    if (after) this.trySlot(readySeconds, after.slot, after.slotPlace + 1);
    else this.trySlots(readySeconds);
  }

  /** A stay in a bay lasts until the vehicle behind has gone by, and that one first has to wait for this one. */
  private passedSeconds(arrivalSeconds: number): number {
    const { ways } = this.graph;
    const { calmUntilSeconds, trackBehind, way } = this.draft.parent;
    if (calmUntilSeconds === NEVER) return 0;
    const gapSeconds = trackBehind === NO_EVENT ? ways.gapSeconds[way.track] : ways.followingGapSeconds;
    return Math.max(arrivalSeconds, calmUntilSeconds) + 2 * gapSeconds;
  }

  private firstPlace(resource: number, readySeconds: number): number {
    const { orders, earliest, latest } = this.graph;
    const { style } = this;
    if (style.goesLast) return orders.size[resource];
    let place = orders.placeAfter(resource, readySeconds, earliest);
    for (; place > orders.fixedCount[resource]; place--) {
      const passed = orders.at(resource, place - 1);
      if (earliest[passed] < readySeconds - style.reachSeconds) break;
      if (latest[passed] < readySeconds - style.lateLimitSeconds) break;
      if (this.check.isInPast(passed, this.draft.parent)) break;
    }
    return place;
  }

  private tryTrack(readySeconds: number, firstPlace: number): void {
    const { graph, draft } = this;
    const { orders, earliest, next, release, position, ways } = graph;
    const ownPosition = position[this.openingEvent];
    const { track, heading } = draft.way;
    for (let place = firstPlace; place <= orders.size[track]; place++) {
      const ahead = orders.at(track, place - 1);
      let beginSeconds = readySeconds;
      draft.trackPlace = place;
      draft.trackAhead = draft.exitAhead = NO_EVENT;
      this.exitReadySeconds = 0;
      const isLater = position[ahead] > ownPosition;
      if (graph.vehicle[ahead] === this.vehicle) {
        // A vehicle needs no gap from itself, but can't go behind its own later trip.
        if (isLater) return;
      } else if (ahead !== NO_EVENT && follows(heading, graph.heading[ahead])) {
        draft.trackAhead = ahead;
        draft.exitAhead = next[ahead];
        beginSeconds = Math.max(readySeconds, earliest[ahead] + ways.followingGapSeconds);
        this.exitReadySeconds = earliest[next[ahead]] + ways.followingGapSeconds;
      } else if (ahead !== NO_EVENT) {
        draft.trackAhead = release[ahead];
        beginSeconds = Math.max(readySeconds, earliest[release[ahead]] + ways.gapSeconds[track]);
      }
      if (beginSeconds > this.lastBeginSeconds || this.waitsForFollower(draft.trackAhead)) return;
      this.setTrackBehind(orders.at(track, place));
      const endSeconds = Math.max(beginSeconds + this.stageSeconds, this.exitReadySeconds);
      if (endSeconds - this.exitDueSeconds > this.style.lateLimitSeconds) continue;
      const label = this.trySlots(beginSeconds);
      if (label && endSeconds <= this.exitCalmSeconds && beginSeconds <= this.entryCalmSeconds) {
        label.hasLaterPlaces = place < orders.size[track];
        return;
      }
    }
  }

  private waitsForFollower(ahead: number): boolean {
    const { parent } = this.draft;
    return this.check.leadsTo(parent.exitBehind, ahead) || this.check.leadsTo(parent.slotBehind, ahead);
  }

  private setTrackBehind(behind: number): void {
    const { graph, draft } = this;
    const { earliest, latest, ways } = graph;
    draft.trackBehind = draft.exitBehind = NO_EVENT;
    this.entryCalmSeconds = this.entryDueSeconds = this.exitCalmSeconds = this.exitDueSeconds = NEVER;
    if (behind === NO_EVENT) return;
    let gapSeconds = ways.gapSeconds[draft.way.track];
    draft.exitBehind = behind;
    if (follows(graph.heading[behind], draft.way.heading)) {
      gapSeconds = ways.followingGapSeconds;
      draft.trackBehind = behind;
      draft.exitBehind = graph.next[behind];
      this.entryCalmSeconds = earliest[behind] - gapSeconds;
      this.entryDueSeconds = latest[behind] - gapSeconds;
    }
    this.exitCalmSeconds = earliest[draft.exitBehind] - gapSeconds;
    this.exitDueSeconds = latest[draft.exitBehind] - gapSeconds;
  }

  private trySlots(readySeconds: number): RouteLabel | undefined {
    const { draft } = this;
    const { firstSlot, slotCount, track } = draft.way;
    if (slotCount === 0) {
      draft.slot = NO_RESOURCE;
      draft.slotPlace = 0;
      draft.slotAhead = draft.slotBehind = NO_EVENT;
      draft.calmUntilSeconds = this.exitCalmSeconds;
      draft.dueSeconds = this.exitDueSeconds;
      return this.tryGate(readySeconds);
    }
    let label: RouteLabel | undefined;
    // On a road, neighbours in the track try different slots first, so that they stay free to close up.
    const skipped = track === NO_RESOURCE ? 0 : draft.trackPlace;
    for (let tried = 0; tried < slotCount; tried++) {
      const slot = firstSlot + ((skipped + tried) % slotCount);
      label = this.trySlot(readySeconds, slot, this.firstPlace(slot, readySeconds)) ?? label;
      // On a road, one slot that is free in time is as good as another.
      const isFree =
        label && label.seconds <= Math.max(readySeconds + this.stageSeconds, this.exitReadySeconds);
      if (isFree && track !== NO_RESOURCE && label!.calmUntilSeconds >= this.exitCalmSeconds) break;
    }
    return label;
  }

  /** Gives the label at the first calm place. */
  private trySlot(readySeconds: number, slot: number, firstPlace: number): RouteLabel | undefined {
    const { graph, draft } = this;
    const { orders, earliest, latest } = graph;
    const gapSeconds = graph.ways.gapSeconds[slot];
    for (let place = firstPlace; place <= orders.size[slot]; place++) {
      const beginSeconds = Math.max(readySeconds, this.freeSeconds(slot, place));
      draft.slotAhead = this.releaseAhead(slot, place);
      if (beginSeconds > this.lastBeginSeconds || this.waitsForFollower(draft.slotAhead)) break;
      const behind = orders.at(slot, place);
      const calmSeconds = behind === NO_EVENT ? NEVER : earliest[behind] - gapSeconds;
      draft.slot = slot;
      draft.slotPlace = place;
      draft.slotBehind = behind;
      draft.calmUntilSeconds = Math.min(this.exitCalmSeconds, calmSeconds);
      draft.dueSeconds = Math.min(
        this.exitDueSeconds,
        behind === NO_EVENT ? NEVER : latest[behind] - gapSeconds,
      );
      const label = this.tryGate(beginSeconds);
      if (label && label.seconds <= calmSeconds) {
        label.hasLaterPlaces = draft.way.track === NO_RESOURCE && behind !== NO_EVENT;
        return label;
      }
    }
    return undefined;
  }

  private tryGate(readySeconds: number): RouteLabel | undefined {
    const { graph, draft } = this;
    const { orders, earliest, latest } = graph;
    const { gate, parent } = draft;
    const calmSeconds = Math.min(parent.calmUntilSeconds, this.entryCalmSeconds);
    const dueSeconds = Math.min(parent.dueSeconds, this.entryDueSeconds);
    draft.gatePlace = 0;
    draft.gateAhead = this.clearance;
    draft.gateBehind = NO_EVENT;
    if (gate === NO_RESOURCE) return this.offer(readySeconds, calmSeconds, dueSeconds);

    const gapSeconds = graph.ways.gapSeconds[gate];
    let label: RouteLabel | undefined;
    for (let place = this.firstGatePlace(readySeconds); place <= orders.size[gate]; place++) {
      const beginSeconds = Math.max(readySeconds, this.freeSeconds(gate, place));
      if (beginSeconds > this.lastBeginSeconds) break;
      const behind = orders.at(gate, place);
      if (this.check.isInPast(behind, parent) || this.check.leadsTo(behind, draft.trackAhead)) continue;
      draft.gatePlace = place;
      draft.gateAhead = this.releaseAhead(gate, place);
      draft.gateBehind = behind;
      if (behind === NO_EVENT) return this.offer(beginSeconds, calmSeconds, dueSeconds) ?? label;
      const gateCalmSeconds = earliest[behind] - gapSeconds;
      const gateDueSeconds = Math.min(dueSeconds, latest[behind] - gapSeconds);
      label = this.offer(beginSeconds, Math.min(calmSeconds, gateCalmSeconds), gateDueSeconds) ?? label;
      if (beginSeconds <= gateCalmSeconds || this.isHeldUpByDraft(behind)) break;
    }
    return label;
  }

  /** Going behind one who has passed costs nothing, unless that one has to wait for this very stage. */
  private firstGatePlace(readySeconds: number): number {
    const { orders, earliest, ways } = this.graph;
    const { gate } = this.draft;
    if (this.style.goesLast) return orders.size[gate];
    let place = orders.placeAfter(gate, readySeconds - ways.gapSeconds[gate], earliest);
    while (place > orders.fixedCount[gate] && this.isHeldUpByDraft(orders.at(gate, place - 1))) place--;
    return place;
  }

  private isHeldUpByDraft(event: number): boolean {
    const { draft, check } = this;
    return (
      this.waitsForFollower(event) ||
      check.leadsTo(draft.trackBehind, event) ||
      check.leadsTo(draft.exitBehind, event)
    );
  }

  /** The event that frees a gate or a slot for a place. The trip's own opening needs no waiting for. */
  private releaseAhead(resource: number, place: number): number {
    const ahead = this.graph.orders.at(resource, place - 1);
    const release =
      ahead === NO_EVENT ? NO_EVENT : this.graph.handoverOf(ahead, resource, this.draft.way.heading);
    return release === this.openingEvent ? NO_EVENT : release;
  }

  private freeSeconds(resource: number, place: number): number {
    const { earliest, vehicle, ways } = this.graph;
    const { ownGapSeconds, gapSeconds } = ways;
    const release = this.releaseAhead(resource, place);
    if (release === NO_EVENT) return 0;
    return earliest[release] + (vehicle[release] === this.vehicle ? ownGapSeconds : gapSeconds)[resource];
  }

  private offer(readySeconds: number, calmSeconds: number, dueSeconds: number): RouteLabel | undefined {
    const { draft } = this;
    const { parent, way } = draft;
    if (this.releaseSeconds >= FOREVER && draft.calmUntilSeconds < NEVER) return undefined;
    let beginSeconds = readySeconds;
    let endSeconds = Math.max(beginSeconds + this.stageSeconds, this.exitReadySeconds, this.leaveSeconds);
    let closesSeconds = NEVER;
    for (let at = 0; at < way.closures.length && closesSeconds === NEVER; at++) {
      const { sinceSeconds, untilSeconds } = way.closures[at];
      if (Math.max(endSeconds, this.releaseSeconds) <= sinceSeconds) closesSeconds = sinceSeconds;
      else beginSeconds = Math.max(beginSeconds, untilSeconds);
      endSeconds = Math.max(endSeconds, beginSeconds + this.stageSeconds);
    }
    const releaseSeconds = Math.max(endSeconds, this.releaseSeconds);
    draft.seconds = endSeconds;
    draft.lateSeconds = Math.max(
      parent.lateSeconds,
      beginSeconds - dueSeconds,
      releaseSeconds - draft.dueSeconds,
    );
    draft.pushSeconds = Math.max(
      parent.pushSeconds,
      beginSeconds - calmSeconds,
      releaseSeconds - draft.calmUntilSeconds,
    );
    const label = this.open.offer(draft, this.leftSeconds);
    if (label && closesSeconds < label.dueSeconds) label.dueSeconds = closesSeconds;
    return label;
  }
}
