import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Chainage } from '../../../model/edits/chainage';
import { advanceFace } from '../../../model/edits/nodes';
import { removeRoad } from '../../../model/edits/roads';
import type { MapNetwork } from '../../../model/geometry/map-network';
import { segmentName } from '../../map/names';
import type { Selection } from '../../map/selection';
import { numberOf } from '../../ui/DialogButton';
import { NumberField } from '../../ui/TypedField';
import { quantity } from '../../ui/words';
import type { EditableDraft } from '../draft/draft';
import { useEditing } from '../fields/editing';
import { EntryForm } from '../fields/EntryEditor';
import { spotName } from './spots';
import { useAttempt } from './use-attempt';

interface Props {
  selection: Selection;
  /** In its list. */
  index: number;
  network: MapNetwork;
  chainage: Chainage;
}

/** The node or segment that was clicked: what can be done to it, and its fields. */
export function Chosen({ selection, index, network, chainage }: Props): ReactNode {
  const { draft, mayEdit, replace } = useEditing();
  const [attempt, outcome] = useAttempt();
  const roads = draft as EditableDraft;
  if (selection.type === 'segment') {
    return (
      <div className="form">
        <div className="row">
          <h2 className="grow" dir="auto">
            {segmentName(selection)}
          </h2>
          {mayEdit && (
            <button className="button" onClick={() => attempt(() => replace(removeRoad(roads, selection)))}>
              <Trash2 /> Remove the road
            </button>
          )}
        </div>
        {outcome}
        <EntryForm list="segments" index={index} />
      </div>
    );
  }
  const { id } = selection;
  const advance = (meters: number): string => {
    replace(advanceFace(roads, id, meters));
    return `${meters < 0 ? 'Taken back' : 'Advanced'} by ${quantity(Math.abs(meters))} m.`;
  };
  return (
    <div className="form">
      <h2 dir="auto">{spotName({ node: id }, chainage)}</h2>
      {mayEdit && network.around(id).size === 1 && network.node(id)?.kind !== 'portal' && (
        <form
          className="row fields"
          onSubmit={(event) => {
            event.preventDefault();
            const meters = numberOf(new FormData(event.currentTarget), 'meters')!;
            attempt(() => advance(meters));
          }}
        >
          <NumberField label="Advance this face by (m)" name="meters" required />
          <button className="button">Advance</button>
        </form>
      )}
      {outcome}
      <EntryForm list="nodes" index={index} />
    </div>
  );
}
