import { Arg, Ctx, Field, Float, ID, InputType, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { LengthUnit } from '../../../formats/read-options';
import type { Fault } from '../../../model/fault';
import type { Upload } from '../../../services/files/tasks';
import { importFiles, previewFiles } from '../../../services/files/uploads';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { enumOf } from '../kit/enums';
import { Payload, UserErrorType } from '../kit/payload';
import { scenariosById, ScenarioType } from '../scenarios/scenario-type';
import { PreviewType } from './preview-types';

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
}

@InputType({ description: 'Files to store as one scenario.' })
class ImportFilesInput extends FilesInput {
  @Field(() => ID, { nullable: true, description: 'The network that it is for. By default, a new network.' })
  networkId?: string | null;
}

@ObjectType({ description: 'The outcome of importing files.' })
class ImportFilesPayload extends Payload {
  @Field(() => ScenarioType, { nullable: true, description: 'The new scenario.' })
  scenario?: ScenarioType;

  @Field(() => [UserErrorType], { description: 'What was assumed, left out or left unconnected.' })
  warnings!: Fault[];
}

@Resolver()
export class UploadResolver {
  @Allow('controller')
  @Query(() => PreviewType, { description: 'Reads files as `importFiles` would, and stores nothing.' })
  previewFiles(
    @Arg('input', () => FilesInput, { description: 'The files.' }) input: FilesInput,
    @Ctx() { deps }: Context,
  ): Promise<PreviewType> {
    return previewFiles(deps, input);
  }

  @Allow('controller')
  @Mutation(() => ImportFilesPayload, {
    description: 'Stores files as one scenario, or gives all of their faults and stores nothing.',
  })
  async importFiles(
    @Arg('input', () => ImportFilesInput, { description: 'The files.' })
    { networkId, ...upload }: ImportFilesInput,
    @Ctx() { deps, load, caller }: Context,
  ): Promise<ImportFilesPayload> {
    const { scenarioId, warnings } = await importFiles(deps, upload, { networkId, author: caller.name });
    return { scenario: await load(scenariosById, scenarioId), warnings };
  }
}
