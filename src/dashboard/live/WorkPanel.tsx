import type { ReactNode } from 'react';
import { Panel } from '../ui/Panel';
import { useTabs } from '../ui/use-tabs';
import { Activities } from './Activities';
import { Demands } from './Demands';
import type { LiveProps } from './live-props';
import { Revisions } from './Revisions';

const PAGES = { Activities, Revisions, Demands };

/** It opens on the activities where a shift has any, as those wait for the controller. */
export function WorkPanel(props: LiveProps): ReactNode {
  const names = Object.keys(PAGES).filter(
    (name) => name !== 'Activities' || props.state.activities.length > 0,
  );
  const [tab, tabs] = useTabs('Work', Object.fromEntries(names.map((name) => [name, name])));
  const Page = PAGES[tab as keyof typeof PAGES];
  return (
    <Panel title={tab} heading={tabs} className="work">
      <Page {...props} />
    </Panel>
  );
}
