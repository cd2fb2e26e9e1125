import type { Path } from '../fault';
import type { Value } from './types';

export interface Reference {
  refersTo: 'node' | 'vehicle' | 'job';
  /** As the document has it, so not always text. */
  id: unknown;
  path: Path;
}

/** Every place in a document that names a node, a vehicle or a job. The document's shape may be wrong. */
export function referencesIn(declared: Value, value: unknown, path: Path = []): Reference[] {
  if (value == null) return [];
  if (declared.type === 'id')
    return declared.refersTo ? [{ refersTo: declared.refersTo, id: value, path }] : [];
  if (declared.type === 'list' && Array.isArray(value)) {
    return value.flatMap((item, at) => referencesIn(declared.of, item, [...path, at]));
  }
  if (declared.type !== 'record') return [];
  return Object.entries(declared.fields).flatMap(([name, field]) => {
    const inner = (value as Record<string, unknown>)[name];
    return inner == null ? [] : referencesIn(field, inner, [...path, name]);
  });
}
