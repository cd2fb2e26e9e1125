// What a controller can do to a shift.
import { FAULT } from '../api/fragments';
import { graphql } from '../api/graphql';

export const START_SHIFT = graphql(
  `
    mutation ($input: StartShiftInput!) {
      startShift(input: $input) {
        shift {
          id
        }
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const START_REHEARSAL = graphql(
  `
    mutation ($input: StartRehearsalInput!) {
      startRehearsal(input: $input) {
        shift {
          id
        }
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const END_SHIFT = graphql(
  `
    mutation ($input: EndShiftInput!) {
      endShift(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const STOP_ALL = graphql(
  `
    mutation ($input: ShiftActionInput!) {
      stopAllVehicles(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const RESUME_ALL = graphql(
  `
    mutation ($input: ShiftActionInput!) {
      resumeAllVehicles(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const CLOSE_SEGMENT = graphql(
  `
    mutation ($input: RestrictSegmentInput!) {
      closeSegment(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const NARROW_SEGMENT = graphql(
  `
    mutation ($input: RestrictSegmentInput!) {
      narrowSegment(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const LIMIT_SPEED = graphql(
  `
    mutation ($input: LimitSpeedInput!) {
      limitSpeed(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const REOPEN_SEGMENT = graphql(
  `
    mutation ($input: SegmentActionInput!) {
      reopenSegment(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const HOLD_VEHICLE = graphql(
  `
    mutation ($input: VehicleActionInput!) {
      holdVehicle(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const RELEASE_VEHICLE = graphql(
  `
    mutation ($input: VehicleActionInput!) {
      releaseVehicle(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const TAKE_OUT_OF_SERVICE = graphql(
  `
    mutation ($input: VehicleActionInput!) {
      takeOutOfService(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const RETURN_TO_SERVICE = graphql(
  `
    mutation ($input: VehicleActionInput!) {
      returnToService(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const ADD_TRIP = graphql(
  `
    mutation ($input: AddTripInput!) {
      addTrip(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const CANCEL_TRIP = graphql(
  `
    mutation ($input: CancelTripInput!) {
      cancelTrip(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const ACKNOWLEDGE_ALERT = graphql(
  `
    mutation ($input: AcknowledgeAlertInput!) {
      acknowledgeAlert(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const PLACE_VEHICLE = graphql(
  `
    mutation ($input: PlaceVehicleInput!) {
      placeVehicle(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const CLEAR_VEHICLE = graphql(
  `
    mutation ($input: VehicleActionInput!) {
      clearVehicle(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const GUIDE_VEHICLE = graphql(
  `
    mutation ($input: GuideVehicleInput!) {
      guideVehicle(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const RECALL_VEHICLE = graphql(
  `
    mutation ($input: VehicleActionInput!) {
      recallVehicle(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const START_NEXT_SHIFT = graphql(
  `
    mutation ($input: StartNextShiftInput!) {
      startNextShift(input: $input) {
        shift {
          id
        }
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);
