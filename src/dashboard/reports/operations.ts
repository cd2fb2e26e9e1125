import { graphql, type ResultOf, type VariablesOf } from '../api/graphql';

const TOTALS = graphql(`
  fragment ReportTotals on ReportTotals {
    seconds
    trips
    plannedTrips
    loads
    plannedLoads
    tonnes
    plannedTonnes
    faceWaitingSeconds
    lostSeconds
    lateCount
  }
`);

const REPORT = graphql(
  `
    fragment Report on Report {
      name
      kind
      timeZone
      totals {
        ...ReportTotals
      }
      shifts {
        shiftId
        startsAt
        status
        endReason
        totals {
          ...ReportTotals
        }
      }
      faces {
        node
        kind
        direction
        loads
        plannedLoads
        dueLoads
        tonnes
        plannedTonnes
        unweighedLoads
      }
      faceWaits {
        node
        waitingSeconds
        plannedWaitingSeconds
        servedSeconds
      }
      vehicles {
        vehicleId
        kind
        trips
        loads
        tonnes
        totalSeconds
        drivingSeconds
        loadingSeconds
        queuingSeconds
        heldSeconds
        brokenDownSeconds
        idleSeconds
        unseenSeconds
        turnaroundSeconds
      }
      losses {
        from
        node
        cause
        description
        use
        seconds
        count
      }
      late {
        at
        description
        vehicleId
        node
        lateSeconds
      }
      actions {
        at
        actor
        description
        reason
      }
    }
  `,
  [TOTALS],
);

const WORKBOOK = graphql(`
  fragment Workbook on Report {
    workbook {
      name
      mediaType
      contentBase64
    }
  }
`);

export const SHIFT_REPORT = graphql(
  `
    query ShiftReport($shiftId: ID!, $timeZone: String) {
      report: shiftReport(shiftId: $shiftId, timeZone: $timeZone) {
        ...Report
      }
    }
  `,
  [REPORT],
);

export const PERIOD_REPORT = graphql(
  `
    query PeriodReport($input: PeriodReportInput!) {
      report: periodReport(input: $input) {
        ...Report
      }
    }
  `,
  [REPORT],
);

export const SHIFT_WORKBOOK = graphql(
  `
    query ShiftWorkbook($shiftId: ID!, $timeZone: String) {
      report: shiftReport(shiftId: $shiftId, timeZone: $timeZone) {
        ...Workbook
      }
    }
  `,
  [WORKBOOK],
);

export const PERIOD_WORKBOOK = graphql(
  `
    query PeriodWorkbook($input: PeriodReportInput!) {
      report: periodReport(input: $input) {
        ...Workbook
      }
    }
  `,
  [WORKBOOK],
);

export type Report = ResultOf<typeof SHIFT_REPORT>['report'];
export type PeriodInput = VariablesOf<typeof PERIOD_REPORT>['input'];
export type RowOf<Table extends keyof Report> = Report[Table] extends (infer Row)[] ? Row : never;
