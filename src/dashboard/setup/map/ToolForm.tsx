import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { parseChainage, type Chainage } from '../../../model/edits/chainage';
import type { MapNetwork } from '../../../model/geometry/map-network';
import { SelectField } from '../../ui/Field';
import { IconButton } from '../../ui/IconButton';
import { TypedField } from '../../ui/TypedField';
import type { EditableDraft } from '../draft/draft';
import { useEditing } from '../fields/editing';
import { spotName } from './spots';
import type { MapSpot, Tool } from './tools';
import { useAttempt } from './use-attempt';

interface Props {
  tool: Tool;
  network: MapNetwork;
  chainage: Chainage;
  spots: MapSpot[];
  onAdd: (spot: MapSpot) => void;
  onChange: (spots: MapSpot[]) => void;
}

export function ToolForm({ tool, network, chainage, spots, onAdd, onChange }: Props): ReactNode {
  const { draft, replace } = useEditing();
  const [attempt, outcome] = useAttempt();
  // Each heading has chainages of its own, and ends at a face or a dead end.
  const ends = network.nodes
    .filter(
      ({ id, kind }) => kind === 'site' || (network.around(id).size === 1 && chainage.at({ node: id }) !== 0),
    )
    .sort((a, b) => Number(b.kind === 'site') - Number(a.kind === 'site'))
    .map(({ id }) => id);
  const [chosenEnd, setEnd] = useState<string>();
  const toward = ends.find((id) => id === chosenEnd) ?? ends.at(0);
  const [meters, setMeters] = useState<number>();

  return (
    <div className="form">
      <p>{tool.hint}</p>
      {toward !== undefined && (
        <form
          className="by-chainage"
          onSubmit={(event) => {
            event.preventDefault();
            attempt(() => onAdd(chainage.place(toward, meters!)));
          }}
        >
          <TypedField
            label="Or at chainage"
            placeholder="1+250"
            required
            read={parseChainage}
            advice="Type a chainage such as 1+250, or metres."
            onChange={setMeters}
          />
          <SelectField
            label="On the way to"
            value={toward}
            options={ends.map((id) => [id, id])}
            onChange={setEnd}
          />
          <button className="button">Pick</button>
        </form>
      )}
      {spots.length > 0 && (
        <ol className="spots" aria-label="Picked places">
          {spots.map((spot, index) => (
            <li key={index} className="row">
              <bdi className="grow">{spotName(spot, chainage)}</bdi>
              <IconButton
                icon={X}
                label={`Drop place ${index + 1}`}
                onClick={() => onChange(spots.toSpliced(index, 1))}
              />
            </li>
          ))}
        </ol>
      )}
      {spots.length >= tool.count && (
        <form
          className="column"
          onSubmit={(event) => {
            event.preventDefault();
            const form = new FormData(event.currentTarget);
            attempt(() => {
              const done = tool.apply(draft as EditableDraft, spots, form);
              replace(done.draft);
              onChange([]);
              return done.note;
            });
          }}
        >
          {tool.fields?.(draft as EditableDraft, spots)}
          <div className="row">
            <button className="button primary">{tool.action}</button>
          </div>
        </form>
      )}
      {outcome}
    </div>
  );
}
