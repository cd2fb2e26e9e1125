import { Radar } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { paths } from '../shell/paths';
import { useActiveShifts } from '../shifts/active-shifts';
import { NetworkClock } from '../ui/clock';
import { Panel } from '../ui/Panel';

export function ActiveShiftList(): ReactNode {
  const shifts = useActiveShifts().data?.shifts.nodes ?? [];
  if (shifts.length === 0) return null;
  return (
    <Panel title="Under way" className="fixed under-way">
      <ul className="entries">
        {shifts.map(({ id, isRehearsal, startsAt, scenario }) => (
          <li key={id}>
            <Radar />
            <Link href={paths.live(id)} dir="auto">
              {scenario.name}
            </Link>
            <span className={isRehearsal ? 'tag accent' : 'tag'}>{isRehearsal ? 'Rehearsal' : 'Shift'}</span>
            <span className="muted push">
              from {new NetworkClock(scenario.timeZone).dateTime(startsAt).slice(0, 16)}
            </span>
          </li>
        ))}
      </ul>
    </Panel>
  );
}
