import type { ReactNode } from 'react';
import { ForecastList, ForecastName } from '../forecasts/ForecastList';
import { Panel } from '../ui/Panel';
import { useTabs } from '../ui/use-tabs';
import { Activities } from './Activities';
import { Demands } from './Demands';
import type { LiveProps } from './live-props';
import { Revisions } from './Revisions';

function Forecast({ forecast, timeline, state }: LiveProps): ReactNode {
  return <ForecastList forecast={forecast} timeline={timeline} isActive={state.status === 'ACTIVE'} />;
}

const PAGES = { Activities, Revisions, Demands, Forecast };

/** It opens on the activities where a shift has any, as those wait for the controller. */
export function WorkPanel(props: LiveProps): ReactNode {
  const names = Object.keys(PAGES).filter(
    (name) => name !== 'Activities' || props.state.activities.length > 0,
  );
  const titleOf = (name: string): ReactNode =>
    name === 'Forecast' ? <ForecastName forecast={props.forecast} /> : name;
  const [tab, tabs] = useTabs('Work', Object.fromEntries(names.map((name) => [name, titleOf(name)])));
  const Page = PAGES[tab as keyof typeof PAGES];
  return (
    <Panel title={tab} heading={tabs} className="work">
      <Page {...props} />
    </Panel>
  );
}
