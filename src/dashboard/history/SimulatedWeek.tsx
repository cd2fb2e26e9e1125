import { FlaskConical } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMayControl } from '../api/caller';
import { FAULT } from '../api/fragments';
import { graphql } from '../api/graphql';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { useQuery } from '../api/use-query';
import { planBriefly } from '../plan/plan-briefly';
import { Spinner } from '../ui/states';
import type { HistoryProps } from './network-and-shifts';

const SIMULATED_WEEK = graphql(`
  query SimulatedWeek($networkId: ID!) {
    simulatedHistory(networkId: $networkId) {
      since
      until
    }
    network(id: $networkId) {
      scenarios(first: 1) {
        nodes {
          id
        }
      }
    }
  }
`);

const SIMULATE = graphql(
  `
    mutation ($input: SimulateHistoryInput!) {
      simulateHistory(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

const REMOVE = graphql(
  `
    mutation ($input: RemoveSimulatedHistoryInput!) {
      removeSimulatedHistory(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

/** Offers a made-up week to a network that has had no real shift, and marks the history for as long as it holds one. */
export function SimulatedWeek({ network: { id: networkId }, shifts, clock }: HistoryProps): ReactNode {
  const { simulatedHistory: week, network } = useQuery(SIMULATED_WEEK, { networkId }).data ?? {};
  const mayControl = useMayControl();
  const fill = useAction(async (scenarioId: string) =>
    mutate(SIMULATE, { input: { scheduleId: await planBriefly(scenarioId) } }),
  );
  const remove = useAction(() => mutate(REMOVE, { input: { networkId } }));
  const scenarioId = network?.scenarios.nodes.at(0)?.id;
  if (week) {
    return (
      <>
        <span className="tag warning">
          <FlaskConical /> {clock.date(week.since)} to {clock.date(week.until)} is simulated
        </span>
        {mayControl && (
          <button className="button small" disabled={remove.isPending} onClick={() => remove.mutate()}>
            Remove the simulated week
          </button>
        )}
      </>
    );
  }
  if (!mayControl || scenarioId === undefined || shifts.some(({ isRehearsal }) => !isRehearsal)) return null;
  return (
    <button className="button small" disabled={fill.isPending} onClick={() => fill.mutate(scenarioId)}>
      {fill.isPending ? <Spinner /> : <FlaskConical />} {fill.isPending ? 'Simulating…' : 'Simulate a week'}
    </button>
  );
}
