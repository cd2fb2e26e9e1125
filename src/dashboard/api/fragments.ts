// The parts of operations that several views share.
import { graphql } from './graphql';

export const FAULT = graphql(`
  fragment Fault on UserError {
    message
    path
    place
  }
`);

export const NODE = graphql(`
  fragment Node on NetworkNode {
    id
    kind
    x
    y
    chainageMeters
  }
`);

export const SEGMENT = graphql(`
  fragment Segment on Segment {
    from
    to
    lengthMeters
    lanes
    oneWay
    noLink
    bends {
      x
      y
    }
  }
`);

export const TRIP = graphql(`
  fragment Trip on ScheduledTrip {
    id
    vehicleId
    stopIndexes
    visits {
      node
      arrive
      depart
      stopLineSeconds
    }
  }
`);

export const CHANGE = graphql(`
  fragment Change on Change {
    kind
    list
    entryId
    message
    points {
      x
      y
    }
    was {
      x
      y
    }
  }
`);
