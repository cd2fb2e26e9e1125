import type { ComponentProps, ReactNode } from 'react';
import type { MapNetwork } from '../../model/geometry/map-network';
import { MapLegend } from '../map/Legend';
import { NetworkMap } from '../map/NetworkMap';
import { Panel } from '../ui/Panel';

/** What each tab of Set-up is handed. */
export interface TabProps {
  network: MapNetwork;
  networkId: string;
  /** Faults and warnings, or a clash. */
  findings: ReactNode;
}

interface Props extends Pick<TabProps, 'network' | 'findings'> {
  /** What a click on the map does. */
  hint?: ReactNode;
  map?: Partial<ComponentProps<typeof NetworkMap>>;
  /** For a tab whose work is done on the map, which then keeps its size as findings come and go. */
  isMapFirst?: boolean;
  children: ReactNode;
}

/** An editor, with the map beside it. */
export function Split({ network, findings, hint, map, isMapFirst = false, children }: Props): ReactNode {
  return (
    <div className={isMapFirst ? 'workspace setup map-first' : 'workspace setup'}>
      <div className="column editing">
        <Panel title="Editor" heading={null} className="editor grow">
          {children}
        </Panel>
        {isMapFirst && findings}
      </div>
      <div className="column preview">
        <Panel title="Network" className="grow" tools={<span className="muted">{hint}</span>}>
          <NetworkMap network={network} label="Map of the network" legend={<MapLegend />} {...map} />
        </Panel>
        {!isMapFirst && findings}
      </div>
    </div>
  );
}
