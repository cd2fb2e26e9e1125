import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { mutate } from '../api/request';
import { placeName } from '../map/names';
import { paths } from '../shell/paths';
import {
  HOLD_VEHICLE,
  RECALL_VEHICLE,
  RELEASE_VEHICLE,
  RETURN_TO_SERVICE,
  TAKE_OUT_OF_SERVICE,
} from '../shifts/actions';
import { TAKE_BACK_TAP } from '../shifts/cab-actions';
import { destinationOf, dueOf, jobName, limitName } from '../shifts/instruction';
import { DialogButton, textOf } from '../ui/DialogButton';
import { InputField } from '../ui/Field';
import { ClearVehicle, GuideVehicle, PlaceVehicle } from './ByHand';
import type { VehicleCondition } from './condition';
import type { LiveProps } from './live-props';
import { OpenTrips } from './OpenTrips';
import { SelectionPanel, type PanelCommand } from './SelectionPanel';
import { FixAge, Lateness, Status } from './VehicleTable';

export function VehiclePanel({
  condition,
  ...props
}: LiveProps & { condition: VehicleCondition }): ReactNode {
  const { shift, mayAct } = props;
  const { vehicleId, place, instruction, held, inService, mustConfirmStop } = condition.vehicle;
  const input = { shiftId: shift.id, vehicleId };
  const commands: PanelCommand[] = [
    held
      ? ['Release', (reason) => mutate(RELEASE_VEHICLE, { input: { ...input, reason } })]
      : ['Hold', (reason) => mutate(HOLD_VEHICLE, { input: { ...input, reason } })],
    inService
      ? ['Take out of service', (reason) => mutate(TAKE_OUT_OF_SERVICE, { input: { ...input, reason } })]
      : ['Return to service', (reason) => mutate(RETURN_TO_SERVICE, { input: { ...input, reason } })],
  ];
  const recall = (form: FormData): Promise<unknown> =>
    mutate(RECALL_VEHICLE, { input: { ...input, reason: textOf(form, 'reason') } });
  const takeBack = (): Promise<unknown> =>
    mutate(TAKE_BACK_TAP, { input: { networkId: shift.networkId, vehicleId } });
  const dialogs = (
    <>
      {(place ?? mustConfirmStop) && (
        <DialogButton name="Recall" title={`Call ${vehicleId} back?`} action="Call it back" onSubmit={recall}>
          <p>
            It is given a way home from where it is. Its trip is dropped, unless other work depends on it:
            hold it to keep it from setting out again.
          </p>
          <InputField label="Reason (optional)" name="reason" />
        </DialogButton>
      )}
      {!instruction && <GuideVehicle {...props} vehicleId={vehicleId} isInside={place !== null} />}
      <PlaceVehicle {...props} vehicleId={vehicleId} near={place} />
      {(place ?? mustConfirmStop) && <ClearVehicle {...props} vehicleId={vehicleId} />}
      {shift.rehearsalSpeed === null && condition.vehicle.lastFixSeconds !== null && (
        <DialogButton
          name="Take back tap"
          title={`Take back the last tap of ${vehicleId}?`}
          action="Take it back"
          onSubmit={takeBack}
        >
          <p>
            It is put back on the road before the place that its driver tapped, and holds that road again.
          </p>
        </DialogButton>
      )}
    </>
  );

  return (
    <SelectionPanel
      title={`Vehicle ${vehicleId}`}
      tag={<Status condition={condition} />}
      commands={mayAct ? commands : []}
      extra={dialogs}
      footer={<OpenTrips {...props} vehicleId={vehicleId} />}
    >
      <Facts {...props} condition={condition} />
    </SelectionPanel>
  );
}

function Facts({
  shift,
  network,
  timeline,
  condition,
}: LiveProps & { condition: VehicleCondition }): ReactNode {
  const { vehicle, troubles, holdsUp } = condition;
  const { vehicleId, place, instruction, loaded, aheadMeters, mustConfirmStop } = vehicle;
  const hold = instruction?.hold;
  const due = instruction && dueOf(instruction);
  const driverPath =
    shift.rehearsalSpeed === null
      ? paths.networkDriver(shift.networkId, vehicleId)
      : paths.shiftDriver(shift.id, vehicleId);
  return (
    <>
      <Fact name="Place">
        {place ? `${placeName(place, network)}, ${loaded ? 'loaded' : 'empty'}` : 'In the yard'}
        {(aheadMeters ?? 0) >= 1 && `. It may be ${Math.round(aheadMeters!)} m further on.`}
      </Fact>
      {troubles.length > 0 && (
        <Fact name="Trouble">
          <span className="warning-text">{troubles.join(' ')}</span>
        </Fact>
      )}
      {mustConfirmStop && (
        <Fact name="Not seen to stop">
          Its road stays reserved. Ask its driver where it stands, and place it there.
        </Fact>
      )}
      <Fact name="Job">
        {instruction ? `${jobName(instruction)}, bound for ${destinationOf(instruction)}` : 'None left'}
      </Fact>
      {due && <Fact name="Due">{`${due.what} by ${timeline.minute(due.seconds)}`}</Fact>}
      {instruction && !instruction.mustWait && <Fact name="May go to">{limitName(instruction)}</Fact>}
      {hold && (
        <Fact name={instruction.mustWait ? 'Told to' : 'Then'}>
          {hold.message}
          {hold.expectedEndSeconds !== null && ` Clear at about ${timeline.minute(hold.expectedEndSeconds)}.`}
        </Fact>
      )}
      {holdsUp.length > 0 && (
        <Fact name="Holds up">
          {holdsUp.map((other) => (
            <p key={other.vehicleId}>
              <b dir="auto">{other.vehicleId}</b>: {other.message}
            </p>
          ))}
        </Fact>
      )}
      <Fact name="Against plan">
        <Lateness condition={condition} />
      </Fact>
      <Fact name="Last fix">
        <span className="row">
          <FixAge condition={condition} />
          <Link className="push" href={driverPath}>
            Driver’s view
          </Link>
        </span>
      </Fact>
    </>
  );
}

function Fact({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  );
}
