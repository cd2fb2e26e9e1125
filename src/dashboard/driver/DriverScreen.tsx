import { ArrowUp, ChevronLeft, Hand, Wifi, WifiOff } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { destinationOf, type ShownInstruction } from '../shifts/instruction';
import { roughly } from '../ui/words';
import { PlaceReport } from './PlaceReport';
import { signalOf, type CabState } from './signal';
import './driver.css';

const NODES_AHEAD = 4;
const WRONG_CLOCK_SECONDS = 20;

interface Props extends Omit<CabState, 'isAtLimit'> {
  vehicleId: string;
  clockOffsetSeconds?: number;
  backLink?: string;
  /** The network that taps are reported to; absent where this key or shift takes none. */
  reportsTo?: string;
  isRehearsal?: boolean;
}

export function DriverScreen(props: Props): ReactNode {
  const { vehicleId, outOfTouch, hasShift, clockOffsetSeconds = 0, backLink, reportsTo, isRehearsal } = props;
  const instruction = hasShift ? props.instruction : undefined;
  const isCurrent = outOfTouch === undefined;
  // It names one permission, so it stops being true as soon as that grows.
  const permission = JSON.stringify([instruction?.tripId, instruction?.mayLeave, instruction?.mayReach]);
  const [stoppedWith, setStoppedWith] = useState<string>();
  const isAtStopLine = stoppedWith === permission;
  const { word, color, headline, detail } = signalOf({ ...props, isAtLimit: isAtStopLine });
  const waitSeconds = word === 'WAIT' && isCurrent ? instruction?.hold?.expectedWaitSeconds : undefined;
  useScreenAwake();

  return (
    <div className="driver">
      <title>{`${word} · ${vehicleId} · Adit`}</title>
      <header>
        {backLink && (
          <Link href={backLink} className="button icon" aria-label="Choose another vehicle">
            <ChevronLeft />
          </Link>
        )}
        <h1 dir="auto">{vehicleId}</h1>
        {isRehearsal && <span className="tag accent">Rehearsal</span>}
        <span className="link-state push">
          {isCurrent ? <Wifi /> : <WifiOff />} {isCurrent ? 'Connected' : 'Out of touch'}
        </span>
      </header>
      {Math.abs(clockOffsetSeconds) >= WRONG_CLOCK_SECONDS && (
        <p className="clock-note" role="status">
          This device’s clock is {roughly(clockOffsetSeconds)} {clockOffsetSeconds < 0 ? 'slow' : 'fast'}.
          Taps still count, as the server times them.
        </p>
      )}
      <main>
        <div className={`signal ${color}`} role="alert">
          {word === 'GO' ? <ArrowUp /> : word === 'NO LINK' ? <WifiOff /> : <Hand />}
          <strong className={word === 'NO LINK' ? 'long' : undefined}>{word}</strong>
          <p className="headline">{headline}</p>
          {detail && <p>{detail}</p>}
          {Boolean(waitSeconds) && <p>Expected wait: about {roughly(waitSeconds!)}</p>}
        </div>
        {instruction && (
          <div className="journey">
            <RoadAhead instruction={instruction} />
            {reportsTo !== undefined && !isAtStopLine && (
              <PlaceReport
                networkId={reportsTo}
                {...{ vehicleId, instruction }}
                onAtStopLine={() => setStoppedWith(permission)}
              />
            )}
          </div>
        )}
      </main>
    </div>
  );
}

function RoadAhead({ instruction }: { instruction: ShownInstruction }): ReactNode {
  const { route, reachedIndex, mayReach, tripId, speedLimits } = instruction;
  const first = Math.max(reachedIndex + 1, 1);
  const ahead = route.slice(first, first + NODES_AHEAD);
  const limitOn = (index: number): number | undefined =>
    speedLimits.find(
      ({ from, to }) => [from, to].includes(route[index - 1]) && [from, to].includes(route[index]),
    )?.speedLimitKph;
  return (
    <>
      <p>
        Bound for <b dir="auto">{destinationOf(instruction)}</b>{' '}
        <span className="muted">· trip {tripId}</span>
      </p>
      <ol className="road-ahead" aria-label="The road ahead">
        {ahead.map((node, step) => (
          <li key={first + step} className={first + step <= mayReach ? 'permitted-node' : undefined}>
            <bdi>{node}</bdi>
            {first + step > mayReach && <span className="unseen">not yet permitted</span>}
            {limitOn(first + step) !== undefined && (
              <span className="tag warning">{limitOn(first + step)} km/h</span>
            )}
          </li>
        ))}
      </ol>
    </>
  );
}

/** Browsers grant this only over HTTPS, and take it back whenever the page is hidden. */
function useScreenAwake(): void {
  useEffect(() => {
    let lock: Promise<WakeLockSentinel | undefined> | undefined;
    const ask = (): void => {
      if ('wakeLock' in navigator && !document.hidden)
        lock = navigator.wakeLock.request().catch(() => undefined);
    };
    ask();
    document.addEventListener('visibilitychange', ask);
    return () => {
      document.removeEventListener('visibilitychange', ask);
      void lock?.then((held) => held?.release());
    };
  }, []);
}
