import type { ReactNode } from 'react';
import type { UserError } from '../api/request';
import { useAddress } from '../ui/address';
import { asFaults, FaultList } from '../ui/FaultList';
import { Panel, Scroll } from '../ui/Panel';
import { counted } from '../ui/words';
import { entryName, isListName, type ScenarioDraft } from './draft/draft';
import type { Check } from './draft/save';

export function Findings({
  check: { faults, warnings, effects },
  draft,
}: {
  check: Check;
  draft: ScenarioDraft;
}): ReactNode {
  const address = useAddress();
  if (faults.length + warnings.length + effects.length === 0) return null;
  const show = ({ path: [list, index] }: UserError): ReactNode => {
    const entry = isListName(list) ? draft[list]?.[Number(index)] : undefined;
    const target = { tab: isListName(list) ? list : 'rules', open: entry && entryName(entry) };
    return (
      list !== undefined && (
        <button className="button small" onClick={() => address.set(target)}>
          Show
        </button>
      )
    );
  };
  const counts = [
    faults.length > 0 && `${counted(faults.length, 'fault')} to mend`,
    warnings.length > 0 && counted(warnings.length, 'warning'),
    effects.length > 0 && 'What saving will do',
  ];
  return (
    <Panel
      title="Findings"
      heading={<h2 aria-live="polite">{counts.filter(Boolean).join(' · ')}</h2>}
      className="findings"
    >
      <Scroll label="List of findings">
        <FaultList weight="fault" faults={faults} action={(index) => show(faults[index])} />
        <FaultList weight="warning" faults={asFaults(effects, 'On saving')} />
        <FaultList weight="warning" faults={warnings} action={(index) => show(warnings[index])} />
      </Scroll>
    </Panel>
  );
}
