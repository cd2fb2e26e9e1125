import { Arg, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { CAUSES } from '../../../analysis/report/causes';
import type { ShiftsReport } from '../../../analysis/report/report';
import { describeLateWork } from '../../../analysis/report/words';
import type { ExportedFile } from '../../../services/files/exports';
import { periodReport, reportWorkbook, shiftReport } from '../../../services/reports/reports';
import { ExportedFileType } from '../files/export-resolver';
import { Allow } from '../kit/allow';
import type { Context } from '../kit/context';
import { PeriodReportInput, ReportType, TIME_ZONE } from './report-types';
import { LateWorkType, LossType } from './row-types';

@Resolver(() => ReportType)
export class ReportResolver {
  @Allow('viewer')
  @Query(() => ReportType, {
    complexity: 10_000,
    description: 'The report of a shift or a rehearsal, with the ids of its time. For an active one, so far.',
  })
  shiftReport(
    @Arg('shiftId', () => ID, { description: 'The shift.' }) shiftId: string,
    @Arg('timeZone', () => String, TIME_ZONE) timeZone: string | null,
    @Ctx() { deps }: Context,
  ): Promise<ShiftsReport> {
    return shiftReport(deps, shiftId, timeZone);
  }

  @Allow('viewer')
  @Query(() => ReportType, {
    complexity: 100_000,
    description: 'The same over days, such as a week or a month. Nodes and vehicles have their present ids.',
  })
  periodReport(
    @Arg('input', () => PeriodReportInput, { description: 'Which shifts.' }) input: PeriodReportInput,
    @Ctx() { deps }: Context,
  ): Promise<ShiftsReport> {
    return periodReport(deps, input);
  }

  @FieldResolver(() => [LossType], { description: 'Time lost by place and cause, the most first.' })
  losses(@Root() report: ShiftsReport): LossType[] {
    return report.losses.map((loss) => {
      const { use, label } = CAUSES[loss.cause];
      return { ...loss, use, description: label };
    });
  }

  @FieldResolver(() => [LateWorkType], {
    description: 'Late concrete and other missed deadlines, earliest first.',
  })
  late(@Root() report: ShiftsReport): LateWorkType[] {
    return report.late.map((one) => ({ ...one, description: describeLateWork(one) }));
  }

  @FieldResolver(() => ExportedFileType, { complexity: 10_000, description: 'All of it as an .xlsx file.' })
  workbook(@Root() report: ShiftsReport, @Ctx() { deps }: Context): Promise<ExportedFile> {
    return reportWorkbook(deps, report);
  }
}
