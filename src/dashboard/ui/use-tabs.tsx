import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useAddress } from './address';

/**
 * Tabs that are kept in the address as `?tab=`. Returns the open one, the first by default, and the links.
 * `ownParameters` belong to one tab, and are dropped on going to another.
 */
export function useTabs<Id extends string>(
  label: string,
  names: Record<Id, ReactNode>,
  ownParameters: string[] = [],
): [Id, ReactNode] {
  const address = useAddress();
  const ids = Object.keys(names) as Id[];
  const open = ids.find((id) => id === address.get('tab')) ?? ids[0];
  const dropped = Object.fromEntries(ownParameters.map((name) => [name, undefined]));
  const links = (
    <nav className="tabs" aria-label={label}>
      {ids.map((id) => (
        <Link
          key={id}
          href={address.linkWith({ ...dropped, tab: id })}
          replace
          aria-current={id === open ? 'true' : undefined}
        >
          {names[id]}
        </Link>
      ))}
    </nav>
  );
  return [open, links];
}
