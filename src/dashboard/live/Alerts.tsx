import { Check, Construction, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { segmentName } from '../map/names';
import { ACKNOWLEDGE_ALERT } from '../shifts/actions';
import { Panel, Scroll } from '../ui/Panel';
import type { LiveProps } from './live-props';
import { describeRestriction } from './restrictions';
import { useSelection } from './use-selection';
import { CancelTrip } from './OpenTrips';

/** All that is out of the ordinary: open alerts, the unacknowledged first, and restrictions in force. */
export function Alerts({
  shift,
  state: { openAlerts, restrictions },
  timeline,
  mayAct,
}: LiveProps): ReactNode {
  const [, select] = useSelection();
  const acknowledge = useAction((alertId: string) => mutate(ACKNOWLEDGE_ALERT, { input: { alertId } }));
  const unseen = openAlerts.filter(({ acknowledgedBy }) => acknowledgedBy === null);
  const alerts = [...unseen, ...openAlerts.filter((alert) => !unseen.includes(alert))];
  const count = (
    <span role="status" className="push">
      {unseen.length > 0 && <span className="tag alarm">{unseen.length} to acknowledge</span>}
    </span>
  );

  return (
    <Panel title="Alerts" tools={count} className="alerts">
      <Scroll label="List of alerts">
        <ul className="entries">
          {alerts.map(({ id, kind, message, vehicleId, tripId, raisedSeconds, acknowledgedBy }) => (
            <li key={id} className={acknowledgedBy === null ? 'unacknowledged' : undefined}>
              <TriangleAlert className={acknowledgedBy === null ? 'alarm-text' : 'warning-text'} />
              <div className="grow">
                <button
                  className="plain-button"
                  onClick={() => select(vehicleId === '' ? undefined : { type: 'vehicle', id: vehicleId })}
                >
                  {message}
                </button>
                <div className="row muted">
                  <span className="since">
                    Since {timeline.time(raisedSeconds)}
                    {acknowledgedBy !== null && `, acknowledged by ${acknowledgedBy}`}
                  </span>
                  {mayAct && kind === 'TRIP_WAITING' && tripId !== null && (
                    <CancelTrip shiftId={shift.id} tripId={tripId} />
                  )}
                  {mayAct && acknowledgedBy === null && (
                    <button className="button small" onClick={() => acknowledge.mutate(id)}>
                      Acknowledge
                    </button>
                  )}
                </div>
              </div>
            </li>
          ))}
          {restrictions.map((restriction, index) => (
            <li key={index}>
              <Construction className="warning-text" />
              <button
                className="plain-button grow"
                onClick={() => select({ type: 'segment', from: restriction.from, to: restriction.to })}
              >
                {segmentName(restriction)}: {describeRestriction(restriction, timeline)}
              </button>
            </li>
          ))}
          {alerts.length + restrictions.length === 0 && (
            <li className="muted">
              <Check /> Nothing needs attention.
            </li>
          )}
        </ul>
      </Scroll>
    </Panel>
  );
}
