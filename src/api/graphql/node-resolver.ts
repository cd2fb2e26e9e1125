import { Arg, Ctx, Field, ID, InterfaceType, Query, Resolver } from 'type-graphql';
import { runsById } from '../../services/runs/runs';
import { findShift } from '../../services/shifts/records';
import { networksById } from '../../store/networks';
import { alertsById } from '../../store/shifts/shifts';
import { findStudy } from '../../store/studies';
import { Allow } from './kit/allow';
import type { Context } from './kit/context';
import { runView } from './runs/run-type';
import { scenariosById } from './scenarios/scenario-type';
import { findSchedule } from './schedules/schedule-resolver';
import { studyView } from './studies/study-type';

const FINDERS: Record<string, (context: Context, id: string) => Promise<object | undefined>> = {
  Network: ({ load }, id) => load(networksById, id),
  Scenario: ({ load }, id) => load(scenariosById, id),
  Run: ({ load }, id) => load(runsById, id).then((run) => run && runView(run)),
  Study: ({ deps }, id) => findStudy(deps.store, id).then((study) => study && studyView(study)),
  Schedule: findSchedule,
  Shift: ({ deps }, id) => findShift(deps, id),
  Alert: ({ load }, id) => load(alertsById, id),
};

const typeNames = new WeakMap<object, string>();

export const NODE_TYPES = Object.keys(FINDERS);

@InterfaceType('Node', {
  description: 'Something that `node` finds by its id. A place on the roads is a `NetworkNode`.',
  resolveType: (value: object) => typeNames.get(value),
})
abstract class NodeInterface {
  @Field(() => ID, { description: 'Its id, unique on the server.' })
  id!: string;
}

@Resolver()
export class NodeResolver {
  @Allow('viewer')
  @Query(() => NodeInterface, {
    nullable: true,
    description: 'The network, scenario, run, study, schedule, shift or alert with this id.',
  })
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
