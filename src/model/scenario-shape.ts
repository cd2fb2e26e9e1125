// What checks a scenario file's ranges and fills in its defaults, made from the declaration in fields/.
import { z } from 'zod';
import { GEO_REFERENCE_FIELDS, NODE_FIELDS, SEGMENT_FIELDS } from './fields/roads';
import { RULE_FIELDS } from './fields/rules';
import { SCENARIO_FIELDS } from './fields/scenario';
import type { Field, Fields, NumberValue, RecordOf, Value } from './fields/types';
import { TRIP_FIELDS } from './fields/work';
import { idShape, record, textShape } from './shape';

export function isTimeZone(name: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone: name });
    return true;
  } catch {
    return false;
  }
}

/** The shape of an object with these fields and no others. */
export function shapeOf<F extends Fields>(fields: F): z.ZodType<RecordOf<F>> {
  const shape = record(fieldShapes(fields));
  const copied = Object.entries(fields).filter(([, { defaultFrom }]) => defaultFrom !== undefined);
  if (copied.length === 0) return shape as z.ZodType<RecordOf<F>>;
  return shape.transform((entry) => {
    for (const [name, { defaultFrom }] of copied) entry[name] ??= entry[defaultFrom!];
    return entry as RecordOf<F>;
  });
}

function fieldShapes(fields: Fields): z.ZodRawShape {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, fieldShape(field)]));
}

function fieldShape(field: Field): z.ZodType {
  const shape = valueShape(field).describe(field.description);
  if (field.required) return shape;
  if (field.default === undefined) return shape.optional();
  // A record's default is parsed, so that its own fields get theirs.
  return field.type === 'record' ? shape.prefault(field.default) : shape.default(field.default);
}

function valueShape(value: Value): z.ZodType {
  switch (value.type) {
    case 'id':
      return idShape;
    case 'text':
      return textShape;
    case 'timeZone':
      return z.string().refine(isTimeZone, 'must be a time zone such as "Europe/Zurich"');
    case 'timeOfDay':
      return z
        .string()
        .refine((text) => /^([01]\d|2[0-3]):[0-5]\d$/.test(text), 'must be a time of day such as "06:30"');
    case 'flag':
      return z.boolean();
    case 'choice':
      return z.literal(value.choices);
    case 'number':
      return numberShape(value);
    case 'record':
      return shapeOf(value.fields);
    case 'list': {
      const list = z.array(valueShape(value.of));
      return value.most === undefined ? list : list.max(value.most);
    }
  }
}

function numberShape({ whole, least, above, most }: NumberValue): z.ZodType {
  let shape: z.ZodNumber = whole ? z.int() : z.number();
  if (least !== undefined) shape = shape.min(least);
  if (above !== undefined) shape = shape.gt(above);
  return most === undefined ? shape : shape.max(most);
}

export const rulesShape = shapeOf(RULE_FIELDS);
export const nodeShape = shapeOf(NODE_FIELDS);
export const segmentShape = shapeOf(SEGMENT_FIELDS);
export const tripShape = shapeOf(TRIP_FIELDS);
export const geoReferenceShape = shapeOf(GEO_REFERENCE_FIELDS);

/** A scenario as a file holds it, with the shape checked but not the sense. */
export type ScenarioDocument = RecordOf<typeof SCENARIO_FIELDS> & { $schema?: string; formatVersion: 1 };

export const scenarioShape = record({
  $schema: z.string().optional(),
  formatVersion: z.literal(1).default(1),
  ...fieldShapes(SCENARIO_FIELDS),
}) as z.ZodType<ScenarioDocument>;
