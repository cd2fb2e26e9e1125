import {
  Arg,
  Ctx,
  Field,
  Float,
  ID,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
} from 'type-graphql';
import type { LengthUnit } from '../../../formats/read-options';
import type { Fault } from '../../../model/fault';
import type { Upload } from '../../../services/files/tasks';
import { importFiles, previewFiles } from '../../../services/files/uploads';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { enumOf } from '../kit/enums';
import { UserErrorType } from '../kit/payload';
import {
  changeView,
  EditPayload,
  EXPECTED_VERSION,
  LEFT_BEHIND,
  MOVE_OTHERS,
} from '../networks/change-types';
import { scenariosById, ScenarioType } from '../scenarios/scenario-type';
import { PreviewType, UnitTakenType } from './preview-types';

const LengthUnitEnum = enumOf<LengthUnit>('LengthUnit', "The unit of a drawing's coordinates.", {
  m: 'Metres.',
  mm: 'Millimetres.',
  cm: 'Centimetres.',
  km: 'Kilometres.',
  in: 'Inches.',
  ft: 'Feet.',
});

@InputType({ description: 'An uploaded file: JSON, a workbook, CSV, DXF, GeoJSON, openTCS or LIF.' })
class FileInput {
  @Field(() => String, { description: 'Its name, for messages and as a hint at what a table holds.' })
  name!: string;

  @Field(() => String, { description: 'Its bytes, in base64.' })
  contentBase64!: string;
}

@InputType({ description: 'Files to read as one scenario.' })
class FilesInput implements Upload {
  @Field(() => [FileInput], {
    description: 'The files. Tables amend drawings, and later tables earlier ones.',
  })
  files!: FileInput[];

  @Field(() => [String], {
    nullable: true,
    description:
      'The DXF layers with centre lines. By default those that are named so, or else all that are shown.',
  })
  layers?: string[];

  @Field(() => LengthUnitEnum, { nullable: true, description: 'Of drawings, in place of what they say.' })
  units?: LengthUnit;

  @Field(() => String, {
    nullable: true,
    description: 'Of text that is not Unicode, such as `windows-1250`.',
  })
  encoding?: string;

  @Field(() => Float, { nullable: true, description: 'Ends of lines this close are joined. By default 1.' })
  joinWithinMeters?: number;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Whether lines that cross at about one height make a junction. They do by default.',
  })
  joinCrossings?: boolean;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Makes one segment with bends of each chain of short pieces.',
  })
  mergeChains?: boolean;

  @Field(() => String, {
    nullable: true,
    description: 'When the shift starts, such as `06:00`, so that tables may give times of day.',
  })
  startTime?: string;

  @Field(() => ID, {
    nullable: true,
    description:
      'A scenario to update. A drawing brings its roads up to date, with ids and settings kept, and a table replaces only its own part.',
  })
  ontoScenarioId?: string | null;

  @Field(() => ID, {
    nullable: true,
    description:
      'A network that gets a new scenario. The files update its roads and fleet in the same way. With neither id, a new network is made.',
  })
  networkId?: string | null;

  @Field(() => Boolean, {
    nullable: true,
    description: 'In an update, keeps the roads that the drawing lacks.',
  })
  keepMissing?: boolean;

  @Field(() => Boolean, { nullable: true, description: MOVE_OTHERS })
  moveOthers?: boolean | null;
}

@InputType({ description: 'Files to store as one scenario.' })
class ImportFilesInput extends FilesInput {
  @Field(() => Int, { nullable: true, description: EXPECTED_VERSION })
  expectedVersion?: number | null;

  @Field(() => String, {
    nullable: true,
    description: "Why, for the list of the network's versions. By default, the names of the files.",
  })
  note?: string | null;
}

@ObjectType({ description: 'The outcome of importing files.' })
class ImportFilesPayload extends EditPayload {
  @Field(() => ScenarioType, { nullable: true, description: 'The new or updated scenario.' })
  scenario?: ScenarioType;

  @Field(() => [UserErrorType], { description: 'What was assumed, left out or left unconnected.' })
  warnings!: Fault[];

  @Field(() => [UnitTakenType], { description: 'The units that were taken.' })
  units!: UnitTakenType[];

  @Field(() => [UserErrorType], { description: LEFT_BEHIND })
  leftBehind!: Fault[];
}

@Resolver()
export class UploadResolver {
  @Allow('controller')
  @Query(() => PreviewType, { description: 'Reads files as `importFiles` would, and stores nothing.' })
  async previewFiles(
    @Arg('input', () => FilesInput, { description: 'The files.' })
    { ontoScenarioId, networkId, moveOthers, ...upload }: FilesInput,
    @Ctx() { deps }: Context,
  ): Promise<PreviewType> {
    const preview = await previewFiles(deps, upload, { ontoScenarioId, networkId, moveOthers });
    return { ...preview, changes: preview.changes.map(changeView) };
  }

  @Allow('controller')
  @Mutation(() => ImportFilesPayload, {
    description: 'Stores files as one scenario, or gives all of their faults and stores nothing.',
  })
  async importFiles(
    @Arg('input', () => ImportFilesInput, { description: 'The files.' })
    { ontoScenarioId, networkId, moveOthers, expectedVersion, note, ...upload }: ImportFilesInput,
    @Ctx() { deps, load, caller }: Context,
  ): Promise<ImportFilesPayload> {
    const target = { ontoScenarioId, networkId, moveOthers, expectedVersion, note, author: caller.name };
    const { scenarioId, ...outcome } = await importFiles(deps, upload, target);
    return { ...outcome, scenario: await load(scenariosById, scenarioId) };
  }
}
