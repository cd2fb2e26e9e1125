import { Arg, Ctx, Field, Float, ID, InputType, Int, Mutation, ObjectType, Resolver } from 'type-graphql';
import type { TimeObjective } from '../../../model/schedule';
import { DEFAULT_TIME_LIMIT_SECONDS } from '../../../planning/options';
import { PAPER_PARAMETERS, type Parameter } from '../../../planning/paper/settings';
import type { SolverName } from '../../../planning/plan';
import { startRun } from '../../../services/runs/start-run';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { Payload } from '../kit/payload';
import { ObjectiveEnum, RunType, runView, SolverEnum } from './run-type';

const PARAMETER_TYPES = {
  integer: Int,
  number: Float,
  boolean: Boolean,
  choice: String,
  numbers: [Float],
  matrix: [[Int]],
};

@InputType({ description: "The parameters of the paper's method. One that is left out has its default." })
class PaperSettingsInput {
  [name: string]: unknown;
}

for (const [name, { type, description, range, default: byDefault }] of Object.entries<Parameter>(
  PAPER_PARAMETERS,
)) {
  const defaultText = byDefault === undefined ? '' : ` Default: ${JSON.stringify(byDefault)}.`;
  const options = { nullable: true, description: `${description}. Range: ${range}.${defaultText}` };
  Field(() => PARAMETER_TYPES[type], options)(PaperSettingsInput.prototype, name);
}

@InputType({ description: 'What to plan, and how.' })
class StartRunInput {
  @Field(() => ID, { description: 'The scenario. The run plans for the version that it has now.' })
  scenarioId!: string;

  @Field(() => SolverEnum, { nullable: true, defaultValue: 'fast', description: 'The solver.' })
  solver?: SolverName;

  @Field(() => Float, {
    nullable: true,
    description: `The longest to search. By default ${DEFAULT_TIME_LIMIT_SECONDS}, or the server's limit where \`iterations\` or \`generations\` is given.`,
  })
  timeLimitSeconds?: number;

  @Field(() => Int, { nullable: true, description: 'The seed of the random numbers; 1 by default.' })
  seed?: number;

  @Field(() => ObjectiveEnum, { nullable: true, description: 'The time to minimise; `MAKESPAN` by default.' })
  objective?: TimeObjective;

  @Field(() => Int, {
    nullable: true,
    description: 'Ends the fast solver after so many moves. One seed then gives one result.',
  })
  iterations?: number;

  @Field(() => PaperSettingsInput, { nullable: true, description: 'For the solver `PAPER`.' })
  paper?: PaperSettingsInput;
}

@ObjectType({ description: 'The outcome of starting a run.' })
class StartRunPayload extends Payload {
  @Field(() => RunType, { nullable: true, description: 'The new run, queued.' })
  run?: RunType;
}

@Resolver()
export class StartRunResolver {
  @Allow('controller')
  @Mutation(() => StartRunPayload, {
    description: 'Queues a search for schedules. Follow it with `runUpdated`.',
  })
  async startRun(
    @Arg('input', () => StartRunInput, { description: 'What to plan.' })
    { scenarioId, ...options }: StartRunInput,
    @Ctx() { deps }: Context,
  ): Promise<StartRunPayload> {
    // type-graphql gives each field that was left out as undefined, and a client may give null.
    const given = JSON.parse(
      JSON.stringify(options, (_, value: unknown) => value ?? undefined),
    ) as typeof options;
    return { run: runView(await startRun(deps, scenarioId, given)) };
  }
}
