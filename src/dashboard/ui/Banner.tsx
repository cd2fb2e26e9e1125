import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import './banner.css';

interface Props {
  tone: 'warning' | 'alarm';
  icon: LucideIcon;
  action?: ReactNode;
  children: ReactNode;
}

/** A line across the screen, for what affects everything on it. */
export function Banner({ tone, icon: Icon, action, children }: Props): ReactNode {
  return (
    <div className={`banner ${tone}`}>
      <Icon />
      <p className="grow" role="alert">
        {children}
      </p>
      {action}
    </div>
  );
}
