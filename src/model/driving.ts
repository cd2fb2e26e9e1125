import type { Segment } from './scenario';

// Keeps a time that is exactly on a step from being rounded up by floating-point error.
const ROUNDING_SLACK_STEPS = 1e-9;

export function roundUpToStep(seconds: number, timeStepSeconds: number): number {
  return Math.max(0, Math.ceil(seconds / timeStepSeconds - ROUNDING_SLACK_STEPS)) * timeStepSeconds;
}

export function nearestStep(seconds: number, timeStepSeconds: number): number {
  // Adding 0 turns -0 into 0.
  return Math.round(seconds / timeStepSeconds) * timeStepSeconds + 0;
}

export function drivingSeconds(
  segment: Pick<Segment, 'lengthMeters' | 'speedLimitKph'>,
  speedKph: number,
  timeStepSeconds: number,
): number {
  const exactSeconds = (segment.lengthMeters * 3.6) / Math.min(speedKph, segment.speedLimitKph ?? Infinity);
  return Math.max(timeStepSeconds, roundUpToStep(exactSeconds, timeStepSeconds));
}
