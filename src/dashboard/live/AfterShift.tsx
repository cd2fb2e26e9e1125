import { History } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, Redirect } from 'wouter';
import { paths } from '../shell/paths';
import { useRealShift } from '../shifts/active-shifts';
import type { ShownShift } from '../shifts/use-shift';
import { Banner } from '../ui/Banner';

/** A screen that was left on a shift goes on to the next. One that was opened on a past shift stays, and says so. */
export function AfterShift({ shift, isActive }: { shift: ShownShift; isActive: boolean }): ReactNode {
  const [wasActive] = useState(isActive);
  const next = useRealShift(shift.networkId);
  if (isActive) return null;
  const hasNext = next !== undefined && next.id !== shift.id;
  if (hasNext && wasActive) return <Redirect to={paths.live(next.id)} />;
  const action = (
    <Link className="button small" href={paths.siteLive(shift.networkId)}>
      {hasNext ? 'Go to the shift under way' : 'See the site now'}
    </Link>
  );
  return (
    <Banner tone="warning" icon={History} action={action}>
      This shift is over. Vehicles are shown where it left them.
    </Banner>
  );
}
