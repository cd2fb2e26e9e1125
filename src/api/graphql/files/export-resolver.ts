import { Arg, Ctx, Field, ID, InputType, ObjectType, Query, Resolver } from 'type-graphql';
import { EXPORT_FORMAT_NAMES, EXPORT_FORMATS, type ExportFormatName } from '../../../formats/export-formats';
import { exportFile, type ExportedFile, type ExportRequest } from '../../../services/files/exports';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { enumOf } from '../kit/enums';

const SOURCES = {
  nothing: 'It needs no id.',
  scenario: 'It takes any id.',
  schedule: 'It takes a run, a schedule or a shift.',
  front: 'It takes a run, or one of its schedules.',
};

const meanings = EXPORT_FORMAT_NAMES.map((name) => {
  const { description, needs } = EXPORT_FORMATS[name];
  return [name, `${description} ${SOURCES[needs]}`];
});
const ExportFormatEnum = enumOf(
  'ExportFormat',
  'What can be exported.',
  Object.fromEntries(meanings) as Record<ExportFormatName, string>,
);

@InputType({ description: 'What to export. Give at most one id.' })
class ExportFileInput implements ExportRequest {
  @Field(() => ExportFormatEnum, { description: 'What to write.' })
  format!: ExportFormatName;

  @Field(() => ID, { nullable: true, description: 'A network, with its fleet and no work.' })
  networkId?: string | null;

  @Field(() => ID, { nullable: true, description: 'A scenario, as it is now.' })
  scenarioId?: string | null;

  @Field(() => ID, {
    nullable: true,
    description: 'A run: its front, and the schedule with the fewest conflicts.',
  })
  runId?: string | null;

  @Field(() => ID, { nullable: true, description: "One of a run's schedules." })
  scheduleId?: string | null;

  @Field(() => ID, { nullable: true, description: 'A shift, as far as it has been driven.' })
  shiftId?: string | null;

  @Field(() => String, {
    nullable: true,
    description:
      "For clock times: `07:00`, or a date and time, in the site's zone unless it has an offset. By default a shift's own start; for any other, times count from 0.",
  })
  startsAt?: string | null;

  @Field(() => [ID], {
    nullable: true,
    description: 'Nodes that the time-distance diagram runs through. By default, the longest way to a site.',
  })
  route?: string[] | null;
}

@ObjectType('ExportedFile', { description: 'A file to save.' })
export class ExportedFileType implements ExportedFile {
  @Field(() => String, { description: 'A name to save it under.' })
  name!: string;

  @Field(() => String, { description: 'Such as `image/svg+xml`.' })
  mediaType!: string;

  @Field(() => String, { description: 'Its bytes, in base64.' })
  contentBase64!: string;
}

@Resolver()
export class ExportResolver {
  @Allow('viewer')
  @Query(() => ExportedFileType, {
    complexity: 10_000,
    description: 'Writes a table, picture or page, or the workbook to start from.',
  })
  exportFile(
    @Arg('input', () => ExportFileInput, { description: 'What to export.' }) input: ExportFileInput,
    @Ctx() { deps }: Context,
  ): Promise<ExportedFileType> {
    return exportFile(deps, input);
  }
}
