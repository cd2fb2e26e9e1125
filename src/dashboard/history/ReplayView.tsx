import { max } from 'd3-array';
import { Pause, Play } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { isUnderground, trackedMarker } from '../live/tracked';
import { MapLegend } from '../map/Legend';
import type { Marker } from '../map/markers';
import { NetworkMap } from '../map/NetworkMap';
import type { Selection } from '../map/selection';
import { VehicleLayer } from '../map/VehicleLayer';
import { useAddress } from '../ui/address';
import { SelectField } from '../ui/Field';
import { Figure } from '../ui/Figure';
import { Panel } from '../ui/Panel';
import { Empty, Pending } from '../ui/states';
import { useThrottled } from '../ui/use-throttled';
import { roughly } from '../ui/words';
import { HistoryFrame } from './HistoryFrame';
import { isPlausible, MomentField } from './MomentField';
import type { HistoryProps } from './network-and-shifts';
import { useNetworkAt } from './use-network-at';

const LATEST_FIXES = graphql(`
  query LatestFixes($networkId: ID!) {
    positions(networkId: $networkId) {
      at
    }
  }
`);

const POSITIONS_AT = graphql(`
  query PositionsAt($networkId: ID!, $at: DateTime!) {
    positionsAt(networkId: $networkId, at: $at) {
      vehicleId
      at
      node
      from
      to
      offsetMeters
    }
  }
`);

/** The slider reaches this far to either side of the moment in the address. */
const REACH_SECONDS = 600;
const LEAD_IN_SECONDS = 30;
const STEP_MS = 250;

export function ReplayView({ networkId }: { networkId: string }): ReactNode {
  const given = useAddress().get('at') ?? '';
  const givenMs = isPlausible(given) ? Date.parse(given) : NaN;
  const latest = useQuery(LATEST_FIXES, Number.isNaN(givenMs) ? { networkId } : undefined, { isFixed: true });
  const lastFixMs = max(latest.data?.positions ?? [], ({ at }) => Date.parse(at));
  const momentMs = Number.isNaN(givenMs) ? lastFixMs && lastFixMs - REACH_SECONDS * 1000 : givenMs;
  const nothing = (
    <Empty icon={Play} title="Nothing to replay">
      No vehicle has reported a position here yet. Rehearsals are not recorded.
    </Empty>
  );
  return (
    <HistoryFrame networkId={networkId} page="Replay">
      {(history) =>
        momentMs !== undefined ? (
          <Replay {...history} momentMs={momentMs} />
        ) : latest.data ? (
          nothing
        ) : (
          <Pending of={latest} />
        )
      }
    </HistoryFrame>
  );
}

function Replay({ network, clock, momentMs }: HistoryProps & { momentMs: number }): ReactNode {
  const address = useAddress();
  const node = address.get('node');
  const involved = address.get('vehicles') ?? '';
  const [offsetSeconds, setOffsetSeconds] = useState(-LEAD_IN_SECONDS);
  const [wantsToPlay, setWantsToPlay] = useState(false);
  const [speed, setSpeed] = useState(10);
  const isPlaying = wantsToPlay && offsetSeconds < REACH_SECONDS;

  const shownMs = useThrottled(momentMs + offsetSeconds * 1000, STEP_MS / 2);
  const { drawn, note } = useNetworkAt(network, shownMs);
  const query = useQuery(
    POSITIONS_AT,
    { networkId: network.id, at: new Date(shownMs).toISOString() },
    { keepsLast: true },
  );
  const { isFetching, isPlaceholderData } = query;
  // The next step waits for the answer to the last, so that a slow server slows the replay and doesn't blank it.
  useEffect(() => {
    if (!isPlaying || isFetching) return undefined;
    const next = Math.min(REACH_SECONDS, offsetSeconds + (speed * STEP_MS) / 1000);
    const timer = setTimeout(() => setOffsetSeconds(next), STEP_MS);
    return () => clearTimeout(timer);
  }, [isPlaying, isFetching, offsetSeconds, speed]);

  const selection = useMemo(
    (): Selection | undefined => (node ? { type: 'node', id: node } : undefined),
    [node],
  );
  const markers = (query.data?.positionsAt ?? [])
    .filter((position) => isUnderground(position, drawn))
    .map((position): Marker => {
      // An answer that is kept while the next one loads is not for the moment shown.
      const marker = trackedMarker(position, drawn, isPlaceholderData ? 0 : shownMs);
      if (!involved.includes(JSON.stringify(position.vehicleId))) return marker;
      return { ...marker, tone: 'alarm', note: ['in conflict', marker.note].filter(Boolean).join(', ') };
    });

  const goTo = (wallTime: string): void => {
    const chosenMs = clock.momentMs(wallTime);
    if (Number.isNaN(chosenMs)) return;
    address.set({ at: new Date(chosenMs).toISOString(), node: undefined, vehicles: undefined });
    setOffsetSeconds(0);
  };
  const togglePlay = (): void => {
    if (offsetSeconds >= REACH_SECONDS) setOffsetSeconds(-REACH_SECONDS);
    setWantsToPlay(!isPlaying);
  };

  return (
    <div className="workspace">
      <div className="column grow">
        <section className="summary" aria-label="The moment">
          <dl className="figures">
            <Figure
              name={clock.date(shownMs)}
              note={
                node &&
                `${roughly(offsetSeconds)} ${offsetSeconds < 0 ? 'before' : 'after'} the conflict at ${node}`
              }
            >
              {clock.time(shownMs)}
            </Figure>
            <Figure name="Underground">{markers.length}</Figure>
          </dl>
          {note && <span className="tag">{note}</span>}
          <MomentField
            inline
            label="Around"
            type="datetime-local"
            value={clock.dateTime(momentMs).slice(0, 16).replace(' ', 'T')}
            onChange={goTo}
          />
        </section>
        <Panel title="Replay" heading={null} className="grow">
          {query.error ? (
            <Pending of={query} />
          ) : (
            <NetworkMap
              network={drawn}
              label="Map of where the vehicles were"
              selection={selection}
              legend={<MapLegend />}
            >
              <VehicleLayer markers={markers} />
            </NetworkMap>
          )}
          <p className="unseen">{markers.map(({ description }) => description).join('; ')}</p>
        </Panel>
        <section className="summary player" aria-label="Player">
          <button className="button primary" onClick={togglePlay}>
            {isPlaying ? <Pause /> : <Play />} {isPlaying ? 'Pause' : 'Play'}
          </button>
          <span className="muted">{clock.minute(momentMs - REACH_SECONDS * 1000)}</span>
          <input
            type="range"
            aria-label="Time"
            aria-valuetext={clock.time(shownMs)}
            min={-REACH_SECONDS}
            max={REACH_SECONDS}
            value={offsetSeconds}
            onChange={({ target }) => setOffsetSeconds(Number(target.value))}
          />
          <span className="muted">{clock.minute(momentMs + REACH_SECONDS * 1000)}</span>
          <SelectField
            inline
            label="Speed"
            value={speed}
            options={[1, 4, 10, 30].map((times) => [times, `${times}×`])}
            onChange={setSpeed}
          />
        </section>
      </div>
    </div>
  );
}
