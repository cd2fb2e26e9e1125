import { Search } from 'lucide-react';
import { useId, useMemo, useState, type ReactNode } from 'react';
import { segmentName } from '../map/names';
import type { MapNetwork } from '../../model/geometry/map-network';
import type { Selection } from '../map/selection';
import { useSelection } from './use-selection';

const MOST_SUGGESTIONS = 30;

type Match = [name: string, selection: Selection];

/** Chooses by name what can be clicked on the map. */
export function Finder({ network, vehicleIds }: { network: MapNetwork; vehicleIds: string[] }): ReactNode {
  const [, select] = useSelection();
  const [text, setText] = useState('');
  const listId = useId();
  const segments = useMemo(
    () =>
      network.segments.map(({ from, to }): Match => [
        segmentName({ from, to }),
        { type: 'segment', from, to },
      ]),
    [network],
  );
  const all = [...vehicleIds.map((id): Match => [id, { type: 'vehicle', id }]), ...segments];
  const words = text.toLowerCase().split(/\s+/);
  const fitting = all.filter(([name]) => words.every((word) => name.toLowerCase().includes(word)));
  const isWhole = ([name]: Match): boolean =>
    words.every((word) => name.toLowerCase().split(' ').includes(word));
  const choose = (match?: Match): void => {
    if (!match) return;
    select(match[1]);
    setText('');
  };

  return (
    <form
      className="finder"
      role="search"
      onSubmit={(event) => {
        event.preventDefault();
        if (text.trim() !== '') choose(fitting.find(isWhole) ?? fitting.at(0));
      }}
    >
      <Search />
      <input
        aria-label="Find a vehicle or a segment"
        placeholder="Find a vehicle or a segment"
        list={listId}
        value={text}
        onChange={({ target, nativeEvent }) => {
          setText(target.value);
          // Taking a suggestion is a choice. Typing the start of a longer name is not.
          const { inputType = 'insertReplacementText' } = nativeEvent as Partial<InputEvent>;
          if (inputType === 'insertReplacementText') choose(all.find(([name]) => name === target.value));
        }}
      />
      <datalist id={listId}>
        {fitting.slice(0, MOST_SUGGESTIONS).map(([name], index) => (
          <option key={index} value={name} />
        ))}
      </datalist>
      <span role="status" className="muted">
        {fitting.length === 0 && 'No match'}
      </span>
    </form>
  );
}
