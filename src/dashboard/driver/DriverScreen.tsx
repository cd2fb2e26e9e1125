import { ArrowUp, ChevronLeft, Hand, Wifi, WifiOff } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { CallVehicle } from '../shifts/CallVehicle';
import { jobName } from '../shifts/instruction';
import { roughly } from '../ui/words';
import { RoadAhead } from './RoadAhead';
import { signalOf, type CabState } from './signal';
import { StopReport } from './StopReport';
import { TapButtons } from './TapButtons';
import { useTaps } from './use-taps';
import './driver.css';

const WRONG_CLOCK_SECONDS = 20;

interface Props extends Omit<CabState, 'isAtLimit'> {
  vehicleId: string;
  clockOffsetSeconds?: number;
  /** From the shift's start, by the server's clock. */
  nowSeconds?: number;
  /** The withdrawn road that stays reserved until the driver says where on it the vehicle stands. */
  unconfirmedRoad?: string[];
  backLink?: string;
  /** The network that taps are reported to; absent where this key or shift takes none. */
  reportsTo?: string;
  isRehearsal?: boolean;
}

export function DriverScreen(props: Props): ReactNode {
  const { vehicleId, outOfTouch, hasShift, clockOffsetSeconds = 0, backLink, reportsTo, isRehearsal } = props;
  const { unconfirmedRoad = [] } = props;
  const taps = useTaps(reportsTo, vehicleId, hasShift ? props.instruction : undefined);
  const { instruction, isAtLimit } = taps;
  const isCurrent = outOfTouch === undefined;
  const [called, setCalled] = useState<string>();
  const { word, color, headline, detail } = signalOf({ ...props, instruction, isAtLimit });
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
        {(instruction?.purpose === 'EVACUATION' || instruction?.purpose === 'RECALL') && (
          <span className="tag alarm">{jobName(instruction)}</span>
        )}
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
        {hasShift && (instruction ?? reportsTo) && (
          <div className="journey">
            {instruction && <RoadAhead instruction={instruction} nowSeconds={props.nowSeconds} />}
            {reportsTo !== undefined && (
              <>
                {unconfirmedRoad.length > 0 ? (
                  <StopReport networkId={reportsTo} vehicleId={vehicleId} road={unconfirmedRoad} />
                ) : (
                  <TapButtons taps={taps} />
                )}
                <div className="row calls">
                  <CallVehicle
                    on={{ networkId: reportsTo }}
                    places={[...new Set(instruction?.route)]}
                    onCalled={(id, place) => setCalled(`${id ?? 'A vehicle'} is called to ${place}.`)}
                  />
                  <span role="status">{called}</span>
                </div>
              </>
            )}
          </div>
        )}
      </main>
    </div>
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
