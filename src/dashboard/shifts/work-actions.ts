// What a controller can do to a shift's work: activities, demands and getting everyone out.
import { FAULT } from '../api/fragments';
import { graphql } from '../api/graphql';

export const START_ACTIVITY = graphql(
  `
    mutation ($input: ActivityActionInput!) {
      startActivity(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const END_ACTIVITY = graphql(
  `
    mutation ($input: ActivityActionInput!) {
      endActivity(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const EVACUATE = graphql(
  `
    mutation ($input: EvacuateInput!) {
      evacuate(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const END_EVACUATION = graphql(
  `
    mutation ($input: ShiftActionInput!) {
      endEvacuation(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const ADD_DEMAND = graphql(
  `
    mutation ($input: AddDemandInput!) {
      addDemand(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const RESIZE_DEMAND = graphql(
  `
    mutation ($input: ResizeDemandInput!) {
      resizeDemand(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const CLOSE_DEMAND = graphql(
  `
    mutation ($input: DemandActionInput!) {
      closeDemand(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

export const CALL_VEHICLE = graphql(
  `
    mutation ($input: CallVehicleInput!) {
      callVehicle(input: $input) {
        vehicleId
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);
