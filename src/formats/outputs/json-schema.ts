import { z } from 'zod';
import { scenarioShape } from '../../model/scenario-shape';

/** Made from the shape that checks scenarios, so that the two can't drift apart. */
export function scenarioJsonSchema(): object {
  // Many validators don't know the Unicode classes in the model's pattern for text.
  const override = ({ jsonSchema }: { jsonSchema: { pattern?: string } }): void => {
    jsonSchema.pattern &&= '^[^\\x00-\\x1f\\x7f-\\x9f]*$';
  };
  // Editors understand draft 7 best.
  return {
    title: 'Adit scenario',
    ...z.toJSONSchema(scenarioShape, { io: 'input', target: 'draft-7', override }),
  };
}
