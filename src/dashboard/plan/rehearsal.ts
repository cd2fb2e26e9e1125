import { mutate } from '../api/request';
import { START_REHEARSAL } from '../shifts/actions';

export const USUAL_SPEED = 20;

/** How late simulated drivers are: each drive or stop at a face takes longer by up to this share. */
export const DELAYS = {
  none: { name: 'On time' },
  some: { name: 'A little late', speedNoise: 0.1, dwellNoise: 0.2 },
  much: { name: 'Often late', speedNoise: 0.3, dwellNoise: 0.6 },
};

export function disturbancesOf(delays: keyof typeof DELAYS, others: object[] = []): string {
  return JSON.stringify(Object.assign({ ...DELAYS[delays], name: undefined }, ...others));
}

/** Returns the rehearsal's id. `disturbances` is the text of a disturbances file. */
export async function startRehearsal(
  scheduleId: string,
  speed: number,
  disturbances: string,
): Promise<string> {
  const { shift } = await mutate(START_REHEARSAL, { input: { scheduleId, speed, disturbances } });
  return shift!.id;
}
