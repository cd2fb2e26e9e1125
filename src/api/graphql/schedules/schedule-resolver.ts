import { Arg, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { timedActivitiesOf } from '../../../model/order-of-work';
import { scheduleWarnings } from '../../../model/warnings';
import { describeConflict } from '../../../model/words';
import { problemOf } from '../../../services/scenarios/problem-of';
import { outdatedReasons } from '../../../services/scenarios/outdated';
import { readScheduleRows } from '../../../store/schedules';
import type { Database } from '../../../store/store';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { OUTDATED, scenarioAt, ScenarioType } from '../scenarios/scenario-type';
import { WarningType, warningView } from '../scenarios/warning-types';
import { findShiftSchedule } from '../shifts/shift-schedules';
import { ChainLinkType, linkView, OverrunType, overrunView } from './lateness-types';
import {
  ScheduleConflictType,
  ScheduledActivityType,
  ScheduledTripType,
  ScheduleType,
} from './schedule-types';
import {
  conflictsOf,
  decidingChainOf,
  explainedOverrunsIn,
  overrunsIn,
  storedSchedule,
  tripViewsOf,
  type ScheduleView,
} from './schedule-view';

/** For `context.load`. */
export async function schedulesById(
  database: Database,
  ids: readonly string[],
): Promise<Map<string, ScheduleView>> {
  const rows = await readScheduleRows(database, ids);
  return new Map(rows.map((row) => [row.id, storedSchedule(row)]));
}

export async function findSchedule(context: Context, id: string): Promise<ScheduleView | undefined> {
  return (await findShiftSchedule(context, id)) ?? context.load(schedulesById, id);
}

@Resolver(() => ScheduleType)
export class ScheduleResolver {
  @Allow('viewer')
  @Query(() => ScheduleType, {
    nullable: true,
    description: 'A schedule that a run found, on its front or not, or one of a shift.',
  })
  schedule(
    @Arg('id', () => ID, { description: 'Its id.' }) id: string,
    @Ctx() context: Context,
  ): Promise<ScheduleView | undefined> {
    return findSchedule(context, id);
  }

  @FieldResolver(() => [ScheduledTripType], { description: 'Its trips.' })
  async trips(@Root() schedule: ScheduleView, @Ctx() context: Context): Promise<ScheduledTripType[]> {
    return tripViewsOf(await schedule.content(context));
  }

  @FieldResolver(() => [ScheduledActivityType], { description: 'Its activities.' })
  async activities(@Root() view: ScheduleView, @Ctx() context: Context): Promise<ScheduledActivityType[]> {
    const { scenario, schedule } = await view.content(context);
    return timedActivitiesOf(problemOf(scenario), schedule).map(
      ({ activity, sinceSeconds, untilSeconds }) => ({
        id: activity.id,
        startSeconds: sinceSeconds,
        endSeconds: untilSeconds,
      }),
    );
  }

  @FieldResolver(() => [OverrunType], { description: 'The deadlines that it misses, earliest first.' })
  async lateness(@Root() view: ScheduleView, @Ctx() context: Context): Promise<OverrunType[]> {
    const content = await view.content(context);
    return overrunsIn(content).map((overrun, at) =>
      overrunView(overrun, () => explainedOverrunsIn(content)[at]),
    );
  }

  @FieldResolver(() => [ChainLinkType], {
    complexity: 1000,
    description:
      "The work and traffic that decide its end, earliest first. It is meant for a run's schedule with no conflict.",
  })
  async decidingChain(@Root() view: ScheduleView, @Ctx() context: Context): Promise<ChainLinkType[]> {
    return decidingChainOf(await view.content(context)).map(linkView);
  }

  @FieldResolver(() => [WarningType], { description: 'What is amiss in its trips, though it is valid.' })
  async warnings(@Root() view: ScheduleView, @Ctx() context: Context): Promise<WarningType[]> {
    const { scenario, schedule } = await view.content(context);
    return scheduleWarnings(problemOf(scenario), schedule).map(warningView);
  }

  @FieldResolver(() => [ScheduleConflictType], { description: 'Its conflicts, earliest first.' })
  async conflicts(@Root() schedule: ScheduleView, @Ctx() context: Context): Promise<ScheduleConflictType[]> {
    const conflicts = conflictsOf(await schedule.content(context));
    return conflicts.map((conflict) => ({ ...conflict, description: describeConflict(conflict) }));
  }

  @FieldResolver(() => [String], { description: OUTDATED })
  async outdated(@Root() { scenarioVersionId }: ScheduleView, @Ctx() { load }: Context): Promise<string[]> {
    return (await load(outdatedReasons, scenarioVersionId)) ?? [];
  }

  @FieldResolver(() => ScenarioType, { description: 'The version of the scenario that it was planned for.' })
  scenario(@Root() { scenarioVersionId }: ScheduleView, @Ctx() context: Context): Promise<ScenarioType> {
    return scenarioAt(context, scenarioVersionId);
  }
}
