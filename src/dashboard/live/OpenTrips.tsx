import type { ReactNode } from 'react';
import { graphql } from '../api/graphql';
import { mutate } from '../api/request';
import { useQuery } from '../api/use-query';
import { CANCEL_TRIP } from '../shifts/actions';
import { DialogButton } from '../ui/DialogButton';
import { Scroll } from '../ui/Panel';
import { useThrottled } from '../ui/use-throttled';
import type { LiveProps } from './live-props';

const OPEN_TRIPS = graphql(`
  query OpenTrips($shiftId: ID!) {
    shift(id: $shiftId) {
      openTrips {
        tripId
        vehicleId
        from
        stops
        to
        isAdded
        hasBegun
        startSeconds
      }
    }
  }
`);

/** All that a vehicle has still to do, in its order. */
export function OpenTrips({
  shift,
  state,
  timeline,
  mayAct,
  vehicleId,
}: LiveProps & { vehicleId: string }): ReactNode {
  const version = useThrottled(state.revision, 2000);
  const query = useQuery(OPEN_TRIPS, { shiftId: shift.id }, { version, keepsLast: true });
  const trips = query.data?.shift?.openTrips.filter((trip) => trip.vehicleId === vehicleId) ?? [];
  if (trips.length === 0) return null;
  return (
    <div className="open-trips">
      <Scroll label={`Trips of ${vehicleId}`}>
        <ol className="entries">
          {trips.map(({ tripId, from, stops, to, isAdded, hasBegun, startSeconds }) => (
            <li key={tripId}>
              <time>
                {hasBegun ? 'Now' : startSeconds === null ? 'Waits' : timeline.minute(startSeconds)}
              </time>
              <span className="grow">
                <b dir="auto">{tripId}</b> {isAdded && <span className="tag accent">Added</span>}
                <br />
                {[from, ...stops, to].join(' → ')}
              </span>
              {mayAct && <CancelTrip shiftId={shift.id} tripId={tripId} />}
            </li>
          ))}
        </ol>
      </Scroll>
    </div>
  );
}

export function CancelTrip(props: { shiftId: string; tripId: string }): ReactNode {
  return (
    <DialogButton
      name="Cancel trip"
      title={`Cancel trip ${props.tripId}?`}
      action="Cancel the trip"
      onSubmit={() => mutate(CANCEL_TRIP, { input: props })}
    >
      <p>Its work is left undone. A vehicle that has begun it drives back.</p>
    </DialogButton>
  );
}
