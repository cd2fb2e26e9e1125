import { useState, type ReactNode } from 'react';
import type { MapSegment } from '../../model/geometry/map-network';
import { mutate } from '../api/request';
import { segmentName } from '../map/names';
import { CLOSE_SEGMENT, LIMIT_SPEED, NARROW_SEGMENT, REOPEN_SEGMENT } from '../shifts/actions';
import type { ShownRestriction } from '../shifts/use-shift';
import { InputField } from '../ui/Field';
import { readNumber } from '../ui/typed';
import { length } from '../ui/words';
import { PlaceVehicle } from './ByHand';
import type { LiveProps } from './live-props';
import { describeRestriction, isSameSegment } from './restrictions';
import { SelectionPanel, type PanelCommand } from './SelectionPanel';
import { typedEndSeconds } from './typed-times';

type Kind = ShownRestriction['kind'];

/** The buttons that begin a restriction, move its end, and lift it. */
const NAMES: Record<Kind, [string, string, string]> = {
  CLOSE: ['Close', 'Extend closure', 'Reopen'],
  NARROW: ['Narrow', 'Extend narrowing', 'End narrowing'],
  LIMIT_SPEED: ['Limit speed', 'Change limit', 'Lift limit'],
};

export function SegmentPanel(props: LiveProps & { segment: MapSegment }): ReactNode {
  const { shift, state, timeline, mayAct, segment } = props;
  const [typed, setTyped] = useState({ minutes: '', until: '' });
  const { from, to, lanes, lengthMeters, oneWay } = segment;
  const restrictions = state.restrictions.filter((restriction) => isSameSegment(restriction, segment));
  const inForce = (kind: Kind): ShownRestriction | undefined =>
    restrictions.find((each) => each.kind === kind);
  const [limit, setLimit] = useState(String(inForce('LIMIT_SPEED')?.speedLimitKph ?? 10));
  const chainages = [from, to].map((node) => props.network.chainageAt({ node }));
  const states = [
    ...restrictions.map((restriction) => describeRestriction(restriction, timeline)),
    ...state.activities
      .filter(
        (activity) =>
          activity.state === 'RUNNING' && activity.closes.some((each) => isSameSegment(each, segment)),
      )
      .map(({ activityId }) => `Closed for ${activityId}`),
  ];
  const onIt = state.vehicles.filter(
    ({ place }) => place?.from != null && isSameSegment({ from: place.from, to: place.to! }, segment),
  );

  const restrict = async (kind: Kind, reason?: string): Promise<void> => {
    const endSeconds = inForce(kind)?.untilSeconds ?? undefined;
    const extendsIt = inForce(kind) !== undefined && kind !== 'LIMIT_SPEED';
    const given = typedEndSeconds(typed, shift, state.nowSeconds, extendsIt ? endSeconds : undefined);
    if (extendsIt && given === undefined) throw new Error('Give the minutes to add, or the new end time.');
    const untilSeconds = given ?? endSeconds;
    const until =
      untilSeconds === undefined
        ? undefined
        : new Date(Date.parse(shift.startsAt) + untilSeconds * 1000).toISOString();
    const input = { shiftId: shift.id, from, to, until, reason };
    if (kind === 'LIMIT_SPEED') {
      const speedLimitKph = readNumber(limit);
      if (speedLimitKph === undefined) throw new Error('Give the speed limit as a number, in km/h.');
      await mutate(LIMIT_SPEED, { input: { ...input, speedLimitKph } });
    } else if (kind === 'CLOSE') await mutate(CLOSE_SEGMENT, { input });
    else await mutate(NARROW_SEGMENT, { input });
    // A time that was left standing would be given to the next restriction unasked.
    setTyped({ minutes: '', until: '' });
  };
  const kinds = (Object.keys(NAMES) as Kind[]).filter((kind) => kind !== 'NARROW' || lanes > 1);
  const commands = kinds.flatMap((kind): (PanelCommand | false)[] => {
    const [begin, change, lift] = NAMES[kind];
    const restriction = inForce(kind);
    const isOpenEnded = restriction?.untilSeconds === null && kind !== 'LIMIT_SPEED';
    const name = !restriction ? begin : isOpenEnded ? change.replace('Extend', 'Set end of') : change;
    const input = { shiftId: shift.id, from, to };
    return [
      [name, (reason) => restrict(kind, reason)],
      restriction !== undefined && [
        lift,
        (reason) => mutate(REOPEN_SEGMENT, { input: { ...input, kinds: [kind], reason } }),
      ],
    ];
  });
  const fields = (
    <div className="row fields even">
      <InputField
        label="Minutes"
        inputMode="decimal"
        placeholder="no end"
        value={typed.minutes}
        onChange={({ target }) => setTyped({ minutes: target.value, until: '' })}
      />
      <InputField
        label="Or until"
        placeholder="hh:mm"
        value={typed.until}
        onChange={({ target }) => setTyped({ minutes: '', until: target.value })}
      />
      <InputField
        label="Limit, km/h"
        inputMode="decimal"
        value={limit}
        onChange={({ target }) => setLimit(target.value)}
      />
    </div>
  );

  return (
    <SelectionPanel
      title={segmentName(segment)}
      fields={fields}
      commands={mayAct ? commands : []}
      extra={<PlaceVehicle {...props} near={{ from, to }} />}
    >
      <dt>Road</dt>
      <dd>
        {length(lengthMeters)}, {lanes === 1 ? 'single lane' : 'two lanes'}
        {oneWay && `, one way to ${to}`}
        {segment.noLink && ', no link'}
      </dd>
      {chainages[0] && (
        <>
          <dt>Chainage</dt>
          <dd>{chainages.join(' to ')}</dd>
        </>
      )}
      <dt>State</dt>
      <dd className={states.length > 0 ? 'warning-text' : undefined}>{states.join('; ') || 'Open'}</dd>
      <dt>On it</dt>
      <dd>{onIt.map(({ vehicleId }) => vehicleId).join(', ') || 'No vehicle'}</dd>
    </SelectionPanel>
  );
}
