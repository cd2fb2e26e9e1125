import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { textOf } from '../ui/DialogButton';
import { InputField } from '../ui/Field';
import { byName } from '../ui/words';
import './driver.css';

interface Props {
  /** Absent for a device's key, which may not list the fleet. The driver then types the name. */
  vehicles?: { id: string }[];
  linkTo: (vehicleId: string) => string;
}

export function VehicleChoice({ vehicles, linkTo }: Props): ReactNode {
  const [, navigate] = useLocation();
  return (
    <div className="sheet">
      <div>
        <h2 className="sheet-title">Which vehicle do you drive?</h2>
        <p className="muted">
          {vehicles?.length === 0
            ? 'This site has no vehicles yet. Add them under Set-up.'
            : 'Bookmark its page on the phone or tablet in the cab.'}
        </p>
      </div>
      {vehicles ? (
        <ul className="vehicle-choice">
          {vehicles
            .map(({ id }) => id)
            .sort(byName)
            .map((id) => (
              <li key={id}>
                <Link className="button" href={linkTo(id)} dir="auto">
                  {id}
                </Link>
              </li>
            ))}
        </ul>
      ) : (
        <form
          className="row fields"
          onSubmit={(event) => {
            event.preventDefault();
            navigate(linkTo(textOf(new FormData(event.currentTarget), 'vehicle')!.trim()));
          }}
        >
          <InputField label="Vehicle" name="vehicle" required />
          <button className="button primary">Open</button>
        </form>
      )}
    </div>
  );
}
