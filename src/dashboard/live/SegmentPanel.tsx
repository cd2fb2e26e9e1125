import { useState, type ReactNode } from 'react';
import { mutate } from '../api/request';
import { segmentName } from '../map/names';
import type { MapSegment } from '../../model/geometry/map-network';
import { CLOSE_SEGMENT, LIMIT_SPEED, NARROW_SEGMENT, REOPEN_SEGMENT } from '../shifts/actions';
import { SelectField } from '../ui/Field';
import { length, roughly } from '../ui/words';
import type { LiveProps } from './LiveView';
import { describeRestriction, isSameSegment } from './restrictions';
import { SelectionPanel, type Command } from './SelectionPanel';

const LENGTHS_MINUTES = [5, 10, 15, 30, 45, 60, 120, 240];
const SPEED_LIMITS_KPH = [5, 10, 15, 20, 25];

export function SegmentPanel({
  shift,
  state,
  timeline,
  mayAct,
  segment,
}: LiveProps & { segment: MapSegment }): ReactNode {
  const [forSeconds, setForSeconds] = useState(0);
  const [speedLimitKph, setSpeedLimitKph] = useState(10);
  const { from, to, lanes, lengthMeters, oneWay } = segment;
  const restrictions = state.restrictions.filter((restriction) => isSameSegment(restriction, segment));
  const has = (kind: string): boolean => restrictions.some((restriction) => restriction.kind === kind);
  const onIt = state.vehicles.filter(
    ({ place }) => place?.from != null && isSameSegment({ from: place.from, to: place.to! }, segment),
  );

  const ends = { shiftId: shift.id, from, to };
  const input = { ...ends, forSeconds: forSeconds || undefined };
  const commands: (Command | false)[] = [
    !has('CLOSE') && ['Close', (reason) => mutate(CLOSE_SEGMENT, { input: { ...input, reason } })],
    lanes > 1 &&
      !has('NARROW') && ['Narrow', (reason) => mutate(NARROW_SEGMENT, { input: { ...input, reason } })],
    ['Limit speed', (reason) => mutate(LIMIT_SPEED, { input: { ...input, speedLimitKph, reason } })],
    restrictions.length > 0 && ['Reopen', (reason) => mutate(REOPEN_SEGMENT, { input: { ...ends, reason } })],
  ];
  const fields = (
    <>
      <SelectField
        label="For"
        value={forSeconds}
        options={[
          [0, 'No set time'],
          ...LENGTHS_MINUTES.map((minutes) => [minutes * 60, roughly(minutes * 60)] as const),
        ]}
        onChange={setForSeconds}
      />
      <SelectField
        label="Limit"
        value={speedLimitKph}
        options={SPEED_LIMITS_KPH.map((kph) => [kph, `${kph} km/h`])}
        onChange={setSpeedLimitKph}
      />
    </>
  );

  return (
    <SelectionPanel title={segmentName(segment)} fields={fields} commands={mayAct ? commands : []}>
      <dt>Road</dt>
      <dd>
        {length(lengthMeters)}, {lanes === 1 ? 'single lane' : 'two lanes'}
        {oneWay && `, one way to ${to}`}
      </dd>
      <dt>State</dt>
      <dd className={restrictions.length > 0 ? 'warning-text' : undefined}>
        {restrictions.map((restriction) => describeRestriction(restriction, timeline)).join('; ') || 'Open'}
      </dd>
      <dt>On it</dt>
      <dd>{onIt.map(({ vehicleId }) => vehicleId).join(', ') || 'No vehicle'}</dd>
    </SelectionPanel>
  );
}
