import { useMemo, type ReactNode } from 'react';
import { useAddress } from '../ui/address';
import { SelectField } from '../ui/Field';
import { counted } from '../ui/words';
import { usedRoutes } from '../../model/geometry/used-routes';
import { type ChartTrip } from './trips';

/** The route of a time-distance diagram, kept in the address, and the control that chooses it. */
export function useRoute(trips: ChartTrip[]): [string[] | undefined, ReactNode] {
  const address = useAddress();
  const routes = useMemo(() => usedRoutes(trips), [trips]);
  const chosen = routes.find(({ name }) => name === address.get('route')) ?? routes.at(0);
  const control = chosen && (
    <SelectField
      inline
      label="Route"
      value={chosen.name}
      options={routes.map(({ name, useCount }) => [name, `${name} · used ${counted(useCount, 'time')}`])}
      onChange={(route) => address.set({ route })}
    />
  );
  return [chosen?.nodes, control];
}
