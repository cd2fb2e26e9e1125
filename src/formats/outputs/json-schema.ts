import { z } from 'zod';
import { scenarioShape } from '../../model/scenario-shape';

/** Made from the shape that checks scenarios, so that the two can't drift apart. */
export function scenarioJsonSchema(): object {
  // Editors understand draft 7 best.
  return { title: 'Adit scenario', ...z.toJSONSchema(scenarioShape, { io: 'input', target: 'draft-7' }) };
}
