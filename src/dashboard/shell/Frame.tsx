import { Braces, KeyRound, LogOut, Moon, SearchX, Sun, Webhook, Wifi, WifiOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useCaller } from '../api/caller';
import { connection } from '../api/connection';
import { signOut } from '../api/session';
import { useStore } from '../api/store';
import { IconButton } from '../ui/IconButton';
import { Empty, Pending } from '../ui/states';
import { CrashGuard } from './CrashGuard';
import logo from './logo.svg';
import { Notices } from './Notices';
import { paths } from './paths';
import { StopButtons } from './StopButtons';
import { switchTheme, theme } from './theme';
import { ViewLinks, type Whereabouts } from './ViewLinks';
import './frame.css';

interface Props extends Partial<Whereabouts> {
  view: string;
  /** What the view is of: the scenario or the site. */
  title?: string;
  children: ReactNode;
}

/** What surrounds every view but the driver's. */
export function Frame({ view, title, networkId, scenarioId, shiftId, children }: Props): ReactNode {
  const { client, lostAtMs } = useStore(connection);
  const isDark = useStore(theme) === 'dark';
  const caller = useCaller().data?.caller;
  return (
    <div className="frame">
      <title>{[view, title, 'Adit'].filter(Boolean).join(' · ')}</title>
      <header className="top-bar">
        <Link href={paths.scenarios} className="brand" aria-label="Adit: all scenarios">
          <img src={logo} alt="" width={26} height={26} />
          Adit
        </Link>
        <h1 title={title}>
          <bdi>{title ?? view}</bdi>
        </h1>
        {networkId !== undefined && <ViewLinks {...{ view, networkId, scenarioId, shiftId }} />}
        <div className="row push">
          <span className="link-state">
            {client ? <Wifi /> : <WifiOff />}
            {client ? 'Connected' : lostAtMs === undefined ? 'Connecting' : 'Disconnected'}
          </span>
          {networkId === undefined && (
            <Link
              href={paths.explorer}
              className="button icon"
              aria-label="API explorer"
              title="API explorer"
            >
              <Braces />
            </Link>
          )}
          {networkId === undefined && caller?.role === 'ADMINISTRATOR' && (
            <Link href={paths.webhooks} className="button icon" aria-label="Webhooks" title="Webhooks">
              <Webhook />
            </Link>
          )}
          {caller?.role === 'ADMINISTRATOR' && (
            <Link href={paths.keys} className="button icon" aria-label="Keys" title="Keys">
              <KeyRound />
            </Link>
          )}
          <IconButton
            icon={isDark ? Sun : Moon}
            label={isDark ? 'Light theme' : 'Dark theme'}
            onClick={switchTheme}
          />
          <IconButton icon={LogOut} label={`Sign out (${caller?.name})`} onClick={() => signOut()} />
          <StopButtons networkId={networkId} shiftId={shiftId} />
        </div>
      </header>
      <section aria-label="Notices">
        <Notices networkId={networkId} shiftId={shiftId} />
      </section>
      <main>
        <CrashGuard>{children}</CrashGuard>
      </main>
    </div>
  );
}

interface UnreadyProps {
  view: string;
  of: { isSuccess: boolean; error?: Error | null; refetch?: () => unknown };
  /** What the address names, for when there is no such thing. */
  missing: string;
}

/** A view whose subject is still loading, failed to load, or doesn't exist. */
export function Unready({ view, of, missing }: UnreadyProps): ReactNode {
  const back = (
    <Link href={paths.scenarios} className="button">
      Go to the scenarios
    </Link>
  );
  return (
    <Frame view={view}>
      {of.isSuccess ? (
        <Empty icon={SearchX} title={`There is no such ${missing}`} action={back}>
          It may have been removed, or the link may be cut short.
        </Empty>
      ) : (
        <Pending of={of} />
      )}
    </Frame>
  );
}
