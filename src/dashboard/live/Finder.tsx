import { Search } from 'lucide-react';
import { memo, useId, useMemo, useState, type ReactNode } from 'react';
import { segmentName } from '../map/names';
import type { MapNetwork } from '../../model/geometry/map-network';
import type { Selection } from '../map/selection';
import type { Shift } from '../shifts/use-shift';
import { useSelection } from './use-selection';

const MOST_SUGGESTIONS = 30;

/** Chooses by name what can be clicked on the map. */
export const Finder = memo(function Finder({
  network,
  shift,
}: {
  network: MapNetwork;
  shift: Shift;
}): ReactNode {
  const [, select] = useSelection();
  const [text, setText] = useState('');
  const listId = useId();
  const all = useMemo(
    (): [string, Selection][] => [
      ...shift.scenario.vehicles.map(({ id }): [string, Selection] => [id, { type: 'vehicle', id }]),
      ...network.segments.map(({ from, to }): [string, Selection] => [
        segmentName({ from, to }),
        { type: 'segment', from, to },
      ]),
    ],
    [network, shift],
  );
  const words = text.toLowerCase().split(/\s+/);
  const fitting = all.filter(([name]) => words.every((word) => name.toLowerCase().includes(word)));
  const isWhole = ([name]: [string, Selection]): boolean =>
    words.every((word) => name.toLowerCase().split(' ').includes(word));
  const choose = (match?: [string, Selection]): void => {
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
        placeholder="Find a vehicle or a segment, or click it on the map"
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
});
