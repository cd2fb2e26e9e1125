import { useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useQuery } from '../api/use-query';
import { Frame, Unready } from '../shell/Frame';
import { paths } from '../shell/paths';
import { NetworkClock } from '../ui/clock';
import { NETWORK_AND_SHIFTS, type HistoryProps } from './network-and-shifts';
import { SimulatedWeek } from './SimulatedWeek';
import './history.css';

interface Props {
  networkId: string;
  page: 'Conflicts' | 'Plan against actual' | 'Replay' | 'Report';
  children: (history: HistoryProps) => ReactNode;
}

/** Loads the site, and links the pages of its history. */
export function HistoryFrame({ networkId, page, children }: Props): ReactNode {
  const query = useQuery(NETWORK_AND_SHIFTS, { id: networkId });
  const timeZone = query.data?.network?.timeZone;
  const clock = useMemo(() => new NetworkClock(timeZone), [timeZone]);
  if (!query.data?.network) return <Unready view="History" of={query} missing="site" />;
  const { network, shifts } = query.data;
  const pages = {
    Conflicts: paths.history(networkId),
    'Plan against actual': paths.outcomes(networkId),
    Report: paths.report(networkId),
    Replay: paths.replay(networkId),
  };
  return (
    <Frame view="History" title={network.name} networkId={networkId}>
      <div className="history-pages">
        <nav className="tabs" aria-label="History">
          {Object.entries(pages).map(([name, path]) => (
            <Link key={name} href={path} aria-current={name === page ? 'true' : undefined}>
              {name}
            </Link>
          ))}
        </nav>
        <div className="row push">
          <SimulatedWeek {...{ network, clock }} shifts={shifts.nodes} />
          {page !== 'Report' && <span className="muted">Times are in {clock.timeZone}</span>}
        </div>
      </div>
      {children({ network, shifts: shifts.nodes, clock })}
    </Frame>
  );
}
