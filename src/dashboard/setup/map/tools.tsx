// The map's tools. Each gathers some places, asks for a few details, and calls one of the model's edits.
import {
  Globe,
  Milestone,
  RadioTower,
  Scissors,
  Spline,
  RectangleHorizontal,
  WifiOff,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { putBay, putReader } from '../../../model/edits/nodes';
import { pointOf } from '../../../model/edits/places';
import { drawRoad, setAlong, splitRoad } from '../../../model/edits/roads';
import { geoReferenceFrom, type KnownPoint } from '../../../model/edits/tie';
import type { Place } from '../../../model/place';
import type { Point } from '../../../model/scenario';
import { numberOf, textOf } from '../../ui/DialogButton';
import { InputField } from '../../ui/Field';
import { NumberField, TypedField } from '../../ui/TypedField';
import { readNumber } from '../../ui/typed';
import { quantity } from '../../ui/words';
import type { EditableDraft } from '../draft/draft';

/** A place on the roads, or a point beside them. */
export type MapSpot = Place | Point;

export interface Tool {
  name: string;
  icon: LucideIcon;
  hint: string;
  /** How many places it needs. A road takes more, as its bends. */
  count: 1 | 2;
  takesPoints?: boolean;
  takesMore?: boolean;
  fields?: (draft: EditableDraft, spots: MapSpot[]) => ReactNode;
  action: string;
  apply: (draft: EditableDraft, spots: MapSpot[], form: FormData) => { draft: EditableDraft; note?: string };
}

const nameField = (label: string): ReactNode => (
  <InputField label={label} name="id" placeholder="automatic" maxLength={200} />
);
const idOf = (form: FormData): string | undefined => textOf(form, 'id')?.trim() || undefined;
const lanesOf = (form: FormData): 1 | 2 => (form.get('choice') === '1' ? 1 : 2);
const LANES = { 1: 'Single lane', 2: 'Two lanes' };

function choice(label: string, options: Record<string, string>): ReactNode {
  return (
    <div className="row" role="radiogroup" aria-label={label}>
      {Object.entries(options).map(([value, name], index) => (
        <label key={value} className="check">
          <input type="radio" name="choice" value={value} defaultChecked={index === 0} /> {name}
        </label>
      ))}
    </div>
  );
}

function positionOf(draft: EditableDraft, spot: MapSpot): Point | undefined {
  return 'x' in spot ? spot : pointOf(draft, spot);
}

/** Nobody writes a thousand degrees, so here a comma is always the decimal sign. */
const readDegrees = (text: string): number | undefined => readNumber(text.replace(',', '.').replace('°', ''));

function knownPoint(form: FormData, index: number): KnownPoint {
  const [latitude, longitude] = ['latitude', 'longitude'].map((name) =>
    readDegrees(textOf(form, name + index)!)!,
  );
  return { x: numberOf(form, `x${index}`)!, y: numberOf(form, `y${index}`)!, latitude, longitude };
}

export const TOOLS: Record<string, Tool> = {
  bay: {
    name: 'Bay',
    icon: RectangleHorizontal,
    hint: 'Click the road where the passing bay is.',
    count: 1,
    fields: () => nameField('Name of the bay'),
    action: 'Put the bay there',
    apply: (draft, [place], form) => ({ draft: putBay(draft, place as Place, idOf(form)) }),
  },
  reader: {
    name: 'Reader',
    icon: RadioTower,
    hint: 'Click the node or the road where the reader stands.',
    count: 1,
    fields: () => <InputField label="Id that the reader sends" name="id" required maxLength={200} />,
    action: 'Put the reader there',
    apply: (draft, [place], form) => ({ draft: putReader(draft, place as Place, idOf(form) ?? '') }),
  },
  draw: {
    name: 'Draw',
    icon: Spline,
    hint: 'Click where the road starts, each of its bends, and where it ends. An end on a road makes a junction.',
    count: 2,
    takesPoints: true,
    takesMore: true,
    fields: () => (
      <>
        {choice('Lanes', LANES)}
        <NumberField label="Length (m)" name="length" placeholder="as drawn" min={0.1} max={1_000_000} />
      </>
    ),
    action: 'Add the road',
    apply: (draft, spots, form) => {
      const bends = spots.slice(1, -1).flatMap((spot) => positionOf(draft, spot) ?? []);
      const road = {
        from: spots[0],
        to: spots.at(-1)!,
        bends,
        lanes: lanesOf(form),
        lengthMeters: numberOf(form, 'length'),
      };
      return { draft: drawRoad(draft, road) };
    },
  },
  split: {
    name: 'Split',
    icon: Scissors,
    hint: 'Click the road where it is to have a node.',
    count: 1,
    fields: () => nameField('Name of the node'),
    action: 'Split the road',
    apply: (draft, [place], form) => {
      const { scenario, node } = splitRoad(draft, place as Place, idOf(form));
      if (scenario.nodes.length === draft.nodes.length)
        throw new Error(`The node “${node}” is at that place already.`);
      return { draft: scenario };
    },
  },
  lanes: {
    name: 'Lanes',
    icon: Milestone,
    hint: 'Click both ends of the stretch.',
    count: 2,
    fields: () => choice('Lanes', LANES),
    action: 'Set the lanes',
    apply: (draft, [start, end], form) => ({
      draft: setAlong(draft, start as Place, end as Place, { lanes: lanesOf(form) }),
    }),
  },
  link: {
    name: 'No link',
    icon: WifiOff,
    hint: 'Click both ends of the stretch where vehicles can’t be reached.',
    count: 2,
    fields: () => choice('Radio link', { none: 'No link', some: 'It has a link' }),
    action: 'Mark the stretch',
    apply: (draft, [start, end], form) => ({
      draft: setAlong(draft, start as Place, end as Place, {
        noLink: form.get('choice') === 'none' || undefined,
      }),
    }),
  },
  earth: {
    name: 'Lat/long',
    icon: Globe,
    hint: 'Click two points far apart whose latitude and longitude you know, such as portals.',
    count: 2,
    takesPoints: true,
    fields: (draft, spots) =>
      spots.map((spot, index) => (
        <div key={`${index} ${JSON.stringify(spot)}`} className="form-grid">
          {(['x', 'y'] as const).map((axis) => (
            <NumberField
              key={axis}
              label={`${axis.toUpperCase()} of point ${index + 1} (m)`}
              name={axis + index}
              required
              defaultValue={positionOf(draft, spot)?.[axis]}
            />
          ))}
          {['Latitude', 'Longitude'].map((name) => (
            <TypedField
              key={name}
              label={`${name} of point ${index + 1}`}
              name={name.toLowerCase() + index}
              required
              read={readDegrees}
              advice="Type degrees, such as 46.5312. South and west are negative."
            />
          ))}
        </div>
      )),
    action: 'Tie the map to the earth',
    apply: (draft, _, form) => {
      const { geoReference, misfitMeters } = geoReferenceFrom(knownPoint(form, 0), knownPoint(form, 1));
      return {
        draft: { ...draft, geoReference },
        note: `The map is tied. It misses the second point by ${quantity(misfitMeters)} m.`,
      };
    },
  },
};
