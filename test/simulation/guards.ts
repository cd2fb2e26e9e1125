// Each guard of the promise that vehicles never meet, as the edit of the source that takes it away. The product has no
// switch for any of them. `stress` and `stressOn` are laid over a shift's disturbances, so that the guard is needed in it.
const exact = {
  positionNoiseMeters: undefined,
  outlierShare: undefined,
  readers: undefined,
  tappingShare: undefined,
};
const noisy = { ...exact, positionNoiseMeters: 3, outlierShare: 0.02, reportSeconds: 1 };

export const GUARDS = [
  {
    name: 'noisy fixes are weighed along the route',
    file: 'src/tracking/weighing/witness.ts',
    edit: ['const isExact = !point', 'const isExact = true || !point'],
    stress: noisy,
  },
  {
    name: 'several fixes must agree',
    file: 'src/tracking/weighing/habits.ts',
    edit: ['get agreeing(): number {', 'get agreeing(): number { return 1;'],
    stress: noisy,
  },
  {
    name: 'a stop line is not the node',
    file: 'src/tracking/weighing/route-progress.ts',
    edit: ['return index <= mayReach && (index > mayLeave', 'return (index > mayLeave'],
    stress: noisy,
  },
  {
    name: 'an impossible jump frees nothing',
    file: 'src/tracking/weighing/possible.ts',
    edit: ['if (fits(from)) return true;', 'return true;'],
    stress: { ...exact, falseFixShare: 0.02 },
  },
  {
    name: 'a stale last node frees nothing',
    file: 'src/tracking/weighing/possible.ts',
    edit: ['if (!isBehind) return false;', 'return false;'],
    stress: { ...exact, falseFixShare: 0.05 },
  },
  {
    name: 'a tap can be taken back',
    file: 'src/tracking/weighing/held-taps.ts',
    edit: [' + TAP_GRACE_SECONDS', ''],
    stress: { ...exact, tappingShare: 1, mistakenTapShare: 0.5 },
  },
  {
    name: 'a clock that is off is corrected',
    file: 'src/tracking/clock.ts',
    edit: ['this.offsetMs = Math.round(steadyMs)', 'this.offsetMs = 0'],
    stress: { ...exact, clockSkewSeconds: 7200 },
  },
  {
    name: 'the tail holds the road behind',
    file: 'src/dispatch/progress/tails.ts',
    edit: [
      'function clearedEvents(shift: Shift, vehicle: FleetVehicle, journey: Journey): number {',
      '$& return journey.seen;',
    ],
    stress: { ...exact, lengthMeters: 12 },
  },
  {
    name: 'withdrawn road stays reserved',
    file: 'src/dispatch/reservations.ts',
    edit: ['shift.updateVehicle(vehicle, { reservation });', ''],
    stress: { ...exact, instructionDelaySeconds: 4, instructionLossShare: 0.5, brakingMeters: 15 },
    stressOn: ({ segments }) => ({
      events: Array.from({ length: 40 }, (_, at) => {
        const { from, to } = segments[at % segments.length];
        return { type: 'close', from, to, atSeconds: 37 * at, forSeconds: 200 };
      }),
    }),
  },
  {
    name: 'no permission ends in a hole',
    file: 'src/dispatch/order/limits.ts',
    edit: [/\bnoLink\b/g, 'neverSet'],
    stress: exact,
  },
  {
    name: 'permissions run from reader to reader',
    file: 'src/dispatch/order/limits.ts',
    edit: ['if (!byReaders)', 'if (true)'],
    stress: { ...exact, readers: 'all' },
  },
  {
    name: 'a vehicle with no trip holds its road',
    file: 'src/dispatch/progress/reports.ts',
    edit: [' ?? admitVisitor(shift, report)', ''],
    stress: { ...exact, strayVehicles: 1 },
  },
];
