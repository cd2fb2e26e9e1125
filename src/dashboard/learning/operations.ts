import { graphql, type ResultOf } from '../api/graphql';

export const LEARNED_TIMES = graphql(`
  query LearnedTimes($input: LearnedTimesInput!) {
    learnedTimes(input: $input) {
      shiftCount
      hindered
      unbelievable
      isNew
      paces {
        kind
        loaded
        setSpeedKph
        setSeconds
        plannedSeconds
        measuredSeconds
        spreadPercent
        samples
        isEnough
      }
      roads {
        from
        to
        kind
        loaded
        setSeconds
        plannedSeconds
        measuredSeconds
        spreadPercent
        samples
        isEnough
      }
      dwells {
        node
        kind
        setSeconds
        plannedSeconds
        measuredSeconds
        spreadPercent
        samples
        isEnough
      }
    }
  }
`);

export const ACCEPT_LEARNED_TIMES = graphql(`
  mutation AcceptLearnedTimes($input: AcceptLearnedTimesInput!) {
    acceptLearnedTimes(input: $input) {
      network {
        version
      }
      shiftEffects
      userErrors {
        message
        path
      }
    }
  }
`);

export type LearnedTimes = ResultOf<typeof LEARNED_TIMES>['learnedTimes'];
