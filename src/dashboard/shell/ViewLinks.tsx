import {
  ChartNoAxesGantt,
  FlaskConical,
  History,
  Radar,
  Route,
  Settings2,
  Smartphone,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { graphql } from '../api/graphql';
import { useQuery } from '../api/use-query';
import { useActiveShifts } from '../shifts/active-shifts';
import { paths } from './paths';

/** What a view knows of where it is. The links fill in the rest from the network. */
export interface Whereabouts {
  networkId: string;
  scenarioId?: string;
  shiftId?: string;
}

const NETWORK_LINKS = graphql(`
  query NetworkLinks($id: ID!) {
    network(id: $id) {
      scenarios(first: 1) {
        nodes {
          id
        }
      }
    }
    shifts(networkId: $id, first: 1) {
      nodes {
        id
        scenario {
          id
        }
      }
    }
  }
`);

export function ViewLinks({ view, networkId, ...known }: Whereabouts & { view: string }): ReactNode {
  const found = useQuery(NETWORK_LINKS, { id: networkId }).data;
  const active = useActiveShifts().data?.shifts.nodes.filter((shift) => shift.networkId === networkId);
  const real = active?.find(({ isRehearsal }) => !isRehearsal);
  const usual = real ?? active?.at(0) ?? found?.shifts.nodes.at(0);
  const shiftId = known.shiftId ?? usual?.id;
  const liveId = known.shiftId ?? (real ?? active?.at(0))?.id;
  const scenarioId = known.scenarioId ?? usual?.scenario.id ?? found?.network?.scenarios.nodes.at(0)?.id;
  const links: [name: string, icon: LucideIcon, path: string | undefined][] = [
    ['Plan', Route, scenarioId && paths.plan(scenarioId)],
    ['Live', Radar, liveId ? paths.live(liveId) : paths.networkLive(networkId)],
    ['Diagrams', ChartNoAxesGantt, shiftId && paths.diagrams(shiftId)],
    ['History', History, paths.history(networkId)],
    [
      'Driver',
      Smartphone,
      shiftId && shiftId !== real?.id ? paths.shiftDriver(shiftId) : paths.networkDriver(networkId),
    ],
    ['Studies', FlaskConical, scenarioId && paths.studies(scenarioId)],
    ['Set-up', Settings2, scenarioId && paths.setup(scenarioId)],
  ];
  return (
    <nav className="tabs" aria-label="Views">
      {links.map(([name, Icon, path]) =>
        path ? (
          <Link key={name} href={path} aria-current={name === view ? 'page' : undefined}>
            <Icon /> {name}
          </Link>
        ) : (
          <span key={name} role="link" aria-disabled title="Start a shift or a rehearsal from a plan first">
            <Icon /> {name}
          </span>
        ),
      )}
    </nav>
  );
}
