import { Arg, createUnionType, Ctx, ID, Query, Resolver } from 'type-graphql';
import { runsById } from '../../services/runs/runs';
import { findShift } from '../../services/shifts/records';
import { networksById } from '../../store/networks';
import { alertsById } from '../../store/shifts/shifts';
import { Allow } from './kit/allow';
import type { Context } from './kit/context';
import { NetworkType } from './networks/network-type';
import { RunType, runView } from './runs/run-type';
import { scenariosById, ScenarioType } from './scenarios/scenario-type';
import { findSchedule } from './schedules/schedule-resolver';
import { ScheduleType } from './schedules/schedule-types';
import { AlertType } from './shifts/alert-resolver';
import { ShiftType } from './shifts/shift-type';

const FINDERS: Record<string, (context: Context, id: string) => Promise<object | undefined>> = {
  Network: ({ load }, id) => load(networksById, id),
  Scenario: ({ load }, id) => load(scenariosById, id),
  Run: ({ load }, id) => load(runsById, id).then((run) => run && runView(run)),
  Schedule: findSchedule,
  Shift: ({ deps }, id) => findShift(deps, id),
  Alert: ({ load }, id) => load(alertsById, id),
};

const typeNames = new WeakMap<object, string>();

// `Node` is the name of a network's nodes.
const Entity = createUnionType({
  name: 'Entity',
  description: 'Something whose id is unique on the whole server.',
  types: () => [NetworkType, ScenarioType, RunType, ScheduleType, ShiftType, AlertType] as const,
  resolveType: (value: object) => typeNames.get(value),
});

@Resolver()
export class NodeResolver {
  @Allow('viewer')
  @Query(() => Entity, { nullable: true, description: 'Whatever has this id.' })
  async node(
    @Arg('id', () => ID, { description: 'Its id.' }) id: string,
    @Ctx() context: Context,
  ): Promise<object | undefined> {
    for (const [typeName, find] of Object.entries(FINDERS)) {
      const found = await find(context, id);
      if (!found) continue;
      typeNames.set(found, typeName);
      return found;
    }
    return undefined;
  }
}
