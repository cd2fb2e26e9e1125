// A large network takes too long to draw for each frame of a zoom. So the last drawing is stretched and moved, which the
// browser does without painting, and it is drawn anew once the zoom rests or the picture would look wrong.
import { useEffect, useState } from 'react';
import type { Projection } from '../../model/geometry/projection';

/** Less than a step of the buttons, so that those draw at once. */
const MOST_SCALING = 1.55;
const MOST_SHIFT_SHARE = 0.25;
const RESTING_FRAMES = 6;

export interface Drawn {
  projection?: Projection;
  /** A CSS transform from that drawing to the wanted one. */
  transform?: string;
}

/** `subject` is what is drawn: with a new one, or a new size, the old drawing is of no use. */
export function useDrawn(wanted: Projection | undefined, subject: object, mayLag: boolean): Drawn {
  const [drawn, setDrawn] = useState({ projection: wanted, subject });
  const { projection } = drawn;
  const isBehind = projection !== wanted;
  const mayStretch = isBehind && mayLag && drawn.subject === subject;
  const transform = mayStretch && projection && wanted ? transformBetween(projection, wanted) : undefined;
  if (isBehind && !transform) setDrawn({ projection: wanted, subject });

  useEffect(() => {
    if (!isBehind) return undefined;
    let framesLeft = RESTING_FRAMES;
    let frame = requestAnimationFrame(function wait() {
      if (--framesLeft > 0) frame = requestAnimationFrame(wait);
      else setDrawn({ projection: wanted, subject });
    });
    return () => cancelAnimationFrame(frame);
  }, [isBehind, wanted, subject]);

  return { projection: transform ? projection : wanted, transform };
}

/** Nothing where it is to be drawn anew. */
export function transformBetween(drawn: Projection, wanted: Projection): string | undefined {
  const { width, height } = wanted.size;
  const [wider, taller] = [wanted.scale.x / drawn.scale.x, wanted.scale.y / drawn.scale.y];
  const corner = wanted.toScreen(drawn.fromScreen({ x: 0, y: 0 }));
  const middle = wanted.toScreen(drawn.fromScreen({ x: width / 2, y: height / 2 }));
  const shiftShare = Math.max(Math.abs(middle.x / width - 0.5), Math.abs(middle.y / height - 0.5));
  const isNear = Math.max(wider, 1 / wider) <= MOST_SCALING && shiftShare <= MOST_SHIFT_SHARE;
  return isNear && drawn.size === wanted.size
    ? `matrix(${wider}, 0, 0, ${taller}, ${corner.x}, ${corner.y})`
    : undefined;
}
