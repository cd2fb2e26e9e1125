// A finding that can be mended by reading the files another way names the flag for it. On a screen, that is a button.
import type { Option } from '../ui/Field';
import type { ChosenFiles } from './operations';

export const UNITS: Option<NonNullable<ChosenFiles['units']>>[] = [
  ['M', 'Metres'],
  ['MM', 'Millimetres'],
  ['CM', 'Centimetres'],
  ['KM', 'Kilometres'],
  ['FT', 'Feet'],
  ['IN', 'Inches'],
];

export interface Offer {
  name: string;
  /** Absent where the value has to be typed. */
  options?: Partial<ChosenFiles>;
}

const OFFERS = new Map<string, Offer>([
  ['--merge-chains', { name: 'Merge short pieces', options: { mergeChains: true } }],
  ['--keep-missing', { name: 'Keep missing roads', options: { keepMissing: true } }],
  ['--no-join-crossings', { name: 'Don’t join crossings', options: { joinCrossings: false } }],
  ['--start-time', { name: 'Shift starts at' }],
  ['--layers', { name: 'Layers with centre lines' }],
  ['--encoding', { name: 'Text encoding' }],
  ['--units', { name: 'Units of drawings' }],
  ...UNITS.map(([units, name]): [string, Offer] => [
    `--units ${units.toLowerCase()}`,
    { name: `Read in ${name.toLowerCase()}`, options: { units } },
  ]),
]);

export function withOffer(message: string): { message: string; offer?: Offer } {
  for (const [flag, offer] of [...OFFERS].reverse()) {
    const pattern = new RegExp(`(give )?${flag}\\b`);
    if (pattern.test(message))
      return {
        offer,
        message: message.replace(pattern, (_, verb) => `${verb ? 'choose ' : ''}“${offer.name}”`),
      };
  }
  return { message };
}
