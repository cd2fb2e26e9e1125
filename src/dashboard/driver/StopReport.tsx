import { pairs } from 'd3-array';
import { CircleParking } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { mutate } from '../api/request';
import { useAction } from '../api/use-action';
import { CONFIRM_STOPPED } from '../shifts/cab-actions';
import { answered } from './use-taps';

interface Props {
  networkId: string;
  vehicleId: string;
  /** The nodes of the road that it may be on, from where it was last seen. */
  road: string[];
}

type Choice = [name: string, place: { node: string } | { from: string; to: string }];

/** It asks where, as a driver who was told GO may be anywhere on the road that was then withdrawn. */
export function StopReport({ networkId, vehicleId, road }: Props): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const confirm = useAction(
    ([, place]: Choice) => answered(mutate(CONFIRM_STOPPED, { input: { networkId, vehicleId, ...place } })),
    { showsOwnError: true },
  );
  if (!isAsking) {
    return (
      <>
        <p>Others wait until you say that you stand still.</p>
        <button className="button report" onClick={() => setAsking(true)}>
          <CircleParking /> I have stopped
        </button>
      </>
    );
  }
  const choices: Choice[] = [
    [`Still at ${road[0]}`, { node: road[0] }],
    ...pairs(road).flatMap(([from, to]): Choice[] => [
      [`Between ${from} and ${to}, heading for ${to}`, { from, to }],
      [`At ${to}${road.indexOf(to) < road.lastIndexOf(to) ? `, from ${from}` : ''}`, { node: to }],
    ]),
  ];
  return (
    <div className="stop-report" role="group" aria-label="Where do you stand?">
      <b>Where do you stand?</b>
      {confirm.error && (
        <p className="tap-problem" role="alert">
          Not reported. Tap again. {confirm.error.message}
        </p>
      )}
      {choices.map((choice, index) => (
        <button
          key={index}
          className="button lesser"
          disabled={confirm.isPending}
          onClick={() => confirm.mutate(choice)}
        >
          {choice[0]}
        </button>
      ))}
      <button className="button lesser muted" onClick={() => setAsking(false)}>
        Back
      </button>
    </div>
  );
}
