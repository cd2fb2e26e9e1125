// The units that people write in headers and cells, as multiples of the model's metres, km/h and seconds.
import { METERS_PER_UNIT } from '../read-options';

export type Quantity = 'length' | 'speed' | 'duration' | 'angle' | 'gradient';

const SIGNS: Record<string, string> = { '%': 'percent', '‰': 'permille', '°': 'deg' };

/** Only the letters and digits, in lower case and without accents, so that all spellings of a word compare equal. */
export function squash(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[%‰°]/g, (sign) => SIGNS[sign])
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** From each word in a list of words to the list's value. */
export function vocabulary<Value>(lists: [Value, string][]): Map<string, Value> {
  return new Map(lists.flatMap(([value, words]) => words.split(' ').map((word) => [squash(word), value])));
}

export const UNITS: Record<Quantity, Map<string, number>> = {
  length: vocabulary<number>([
    [1, 'm meter meters metre metres 米'],
    [METERS_PER_UNIT.km, 'km kilometer kilometers kilometre kilometres 公里 千米'],
    [METERS_PER_UNIT.cm, 'cm'],
    [METERS_PER_UNIT.mm, 'mm'],
    [METERS_PER_UNIT.ft, 'ft foot feet'],
    [0.9144, 'yd yard yards'],
    [1609.344, 'mi mile miles'],
  ]),
  speed: vocabulary([
    [1, 'km/h kph kmph km/hr km_per_h km_per_hour km·h-1 公里/小时 千米/小时'],
    [3.6, 'm/s mps m/sec m_per_s m·s-1 米/秒'],
    [1.609344, 'mph'],
  ]),
  duration: vocabulary([
    [1, 's sec secs second seconds sek h:mm:ss hh:mm:ss mm:ss m:ss 秒'],
    [60, 'min mins minute minutes minuten m 分 分钟'],
    [3600, 'h hr hrs hour hours std h:mm hh:mm 小时'],
  ]),
  angle: vocabulary([[1, 'deg degree degrees 度']]),
  gradient: vocabulary([
    [1, '% pct'],
    [0.1, '‰ promille'],
  ]),
};

export const UNIT_NAMES: Record<Quantity, string> = {
  length: 'm, km or ft',
  speed: 'km/h, m/s or mph',
  duration: 's, min or h',
  angle: 'degrees',
  gradient: '% or ‰',
};

/** Without the noise of binary fractions: 1.1 km is 1100 m, not 1100.0000000000002. */
export function convert(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(13));
}

/** The usual sign of a quantity's unit. */
export function unitNamed(quantity: Quantity, factor: number): string {
  const [name] = [...UNITS[quantity]].find(([, other]) => other === factor)!;
  return { kmh: 'km/h', ms: 'm/s', percent: '%', permille: '‰', deg: 'degrees' }[name] ?? name;
}
