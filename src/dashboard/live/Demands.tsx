import { useState, type ReactNode } from 'react';
import { mutate } from '../api/request';
import { KIND_OPTIONS, type CalledKind } from '../shifts/CallVehicle';
import { ADD_DEMAND, CLOSE_DEMAND, RESIZE_DEMAND } from '../shifts/work-actions';
import { DialogButton, numberOf, textOf } from '../ui/DialogButton';
import { InputField, SelectField } from '../ui/Field';
import { Scroll } from '../ui/Panel';
import { NumberField } from '../ui/TypedField';
import { quantity as quantityText } from '../ui/words';
import type { LiveProps } from './live-props';
import { firstFace, nodeOptions } from './places';
import { typedTimeSeconds } from './typed-times';

/** What there is to move, and how far that has come. */
export function Demands(props: LiveProps): ReactNode {
  const { shift, state, mayAct } = props;
  return (
    <Scroll label="List of demands">
      <ul className="entries">
        {state.demands.map(({ demandId, site, quantity, carried, planned, closed }) => {
          const input = { shiftId: shift.id, demandId };
          const resize = (form: FormData): Promise<unknown> =>
            mutate(RESIZE_DEMAND, {
              input: { ...input, quantity: numberOf(form, 'quantity')!, reason: textOf(form, 'reason') },
            });
          const close = (form: FormData): Promise<unknown> =>
            mutate(CLOSE_DEMAND, { input: { ...input, reason: textOf(form, 'reason') } });
          const progress = `${quantityText(carried)} of ${quantityText(quantity)} carried`;
          return (
            <li key={demandId} aria-label={demandId}>
              <div className="grow">
                <b dir="auto">{demandId}</b> at {site} {closed && <span className="tag">Closed</span>}
                <p className="muted">{progress}</p>
                {!closed && planned < quantity && (
                  <p className="warning-text">Trips are planned for only {quantityText(planned)}.</p>
                )}
              </div>
              {mayAct && !closed && (
                <DialogButton name="Resize" title={`Resize ${demandId}`} action="Resize it" onSubmit={resize}>
                  <NumberField
                    label={`Quantity in all (${progress})`}
                    name="quantity"
                    min={0}
                    defaultValue={quantity}
                    required
                  />
                  <InputField label="Reason (optional)" name="reason" />
                </DialogButton>
              )}
              {mayAct && !closed && carried < quantity && (
                <DialogButton name="Close" title={`Close ${demandId}?`} action="Close it" onSubmit={close}>
                  <p>It ends with {progress}. Its other trips are dropped.</p>
                  <InputField label="Reason (optional)" name="reason" />
                </DialogButton>
              )}
            </li>
          );
        })}
        {state.demands.length === 0 && <li className="muted">This shift has no demands.</li>}
      </ul>
      {mayAct && (
        <div className="padded">
          <AddDemand {...props} />
        </div>
      )}
    </Scroll>
  );
}

function AddDemand({ shift, network, state }: LiveProps): ReactNode {
  const nodes = nodeOptions(network);
  const [site, setSite] = useState(firstFace(network));
  const [to, setTo] = useState('');
  const [kind, setKind] = useState<CalledKind>('MUCK');
  const add = async (form: FormData): Promise<unknown> => {
    const due = textOf(form, 'due');
    const input = {
      ...{ shiftId: shift.id, site, kind, to: to || undefined },
      demandId: textOf(form, 'name'),
      quantity: numberOf(form, 'quantity')!,
      dwellSeconds: Math.round(numberOf(form, 'minutes')! * 60),
      loadedLeg: kind === 'MUCK' ? ('RETURN' as const) : ('OUTBOUND' as const),
      dueSeconds: due === undefined ? undefined : Math.round(typedTimeSeconds(due, shift, state.nowSeconds)),
    };
    return mutate(ADD_DEMAND, { input });
  };
  return (
    <DialogButton name="Add demand" title="Add a demand" action="Add the demand" onSubmit={add}>
      <div className="row fields even">
        <SelectField label="At" value={site} options={nodes} onChange={setSite} />
        <SelectField label="For" value={kind} options={KIND_OPTIONS} onChange={setKind} />
        <NumberField label="Quantity" name="quantity" min={0} required />
      </div>
      <div className="row fields even">
        <NumberField label="Minutes there" name="minutes" min={0} defaultValue={3} required />
        <SelectField label="Trips end at" value={to} options={[['', 'Home'], ...nodes]} onChange={setTo} />
        <InputField label="Due by" name="due" placeholder="hh:mm" />
      </div>
      <InputField label="Name (optional)" name="name" />
      <p className="muted">Muck is carried out from there. Material and people are carried in.</p>
    </DialogButton>
  );
}
