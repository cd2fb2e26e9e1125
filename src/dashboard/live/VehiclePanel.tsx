import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { mutate } from '../api/request';
import { placeName } from '../map/names';
import { paths } from '../shell/paths';
import {
  CANCEL_TRIP,
  HOLD_VEHICLE,
  RELEASE_VEHICLE,
  RETURN_TO_SERVICE,
  TAKE_OUT_OF_SERVICE,
} from '../shifts/actions';
import { destinationOf, limitName } from '../shifts/instruction';
import { DialogButton } from '../ui/DialogButton';
import type { Condition } from './condition';
import type { LiveProps } from './live-props';
import { SelectionPanel, type PanelCommand } from './SelectionPanel';
import { FixAge, Lateness, Status } from './VehicleTable';

export function VehiclePanel({
  shift,
  network,
  timeline,
  mayAct,
  condition,
}: LiveProps & { condition: Condition }): ReactNode {
  const { vehicleId, place, instruction, loaded, held, inService } = condition.vehicle;
  const input = { shiftId: shift.id, vehicleId };
  const commands: PanelCommand[] = [
    held
      ? ['Release', (reason) => mutate(RELEASE_VEHICLE, { input: { ...input, reason } })]
      : ['Hold', (reason) => mutate(HOLD_VEHICLE, { input: { ...input, reason } })],
    inService
      ? ['Take out of service', (reason) => mutate(TAKE_OUT_OF_SERVICE, { input: { ...input, reason } })]
      : ['Return to service', (reason) => mutate(RETURN_TO_SERVICE, { input: { ...input, reason } })],
  ];
  const hold = instruction?.hold;
  const driverPath =
    shift.rehearsalSpeed === null
      ? paths.siteDriver(shift.networkId, vehicleId)
      : paths.shiftDriver(shift.id, vehicleId);

  return (
    <SelectionPanel
      title={`Vehicle ${vehicleId}`}
      tag={<Status condition={condition} />}
      commands={mayAct ? commands : []}
      extra={mayAct && instruction && <CancelTrip shiftId={shift.id} tripId={instruction.tripId} />}
    >
      <dt>Place</dt>
      <dd>{place ? `${placeName(place, network)}, ${loaded ? 'loaded' : 'empty'}` : 'In the yard'}</dd>
      <dt>Trip</dt>
      <dd>{instruction ? `${instruction.tripId}, bound for ${destinationOf(instruction)}` : 'None left'}</dd>
      {instruction && !instruction.mustWait && (
        <>
          <dt>May go to</dt>
          <dd>{limitName(instruction)}</dd>
        </>
      )}
      {hold && (
        <>
          <dt>{instruction.mustWait ? 'Told to' : 'Then'}</dt>
          <dd>
            {hold.message}
            {hold.expectedEndSeconds !== null &&
              ` Clear at about ${timeline.minute(hold.expectedEndSeconds)}.`}
          </dd>
        </>
      )}
      {condition.holdsUp.length > 0 && (
        <>
          <dt>Holds up</dt>
          <dd>
            {condition.holdsUp.map((other) => (
              <p key={other.vehicleId}>
                <b dir="auto">{other.vehicleId}</b>: {other.message}
              </p>
            ))}
          </dd>
        </>
      )}
      <dt>Against plan</dt>
      <dd>
        <Lateness condition={condition} />
      </dd>
      <dt>Last fix</dt>
      <dd className="row">
        <FixAge condition={condition} />
        <Link className="push" href={driverPath}>
          Driver’s view
        </Link>
      </dd>
    </SelectionPanel>
  );
}

export function CancelTrip(props: { shiftId: string; tripId: string }): ReactNode {
  return (
    // By the trip, so that the question is withdrawn if the vehicle goes on to its next one meanwhile.
    <DialogButton
      key={props.tripId}
      name="Cancel trip"
      title={`Cancel trip ${props.tripId}?`}
      action="Cancel the trip"
      onSubmit={() => mutate(CANCEL_TRIP, { input: props })}
    >
      <p>Its work is left undone. A vehicle that has begun it drives back.</p>
    </DialogButton>
  );
}
