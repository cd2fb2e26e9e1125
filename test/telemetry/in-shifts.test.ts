// What a shift adds to positions and history.
import { startTestServer, type TestServer } from '../support/server';
import { smallSiteDocument } from '../support/small-site';
import { shiftOn } from '../support/telemetry';
import { eventually } from '../support/wait';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));

test("a shift's planned conflicts are recorded, and those observed during it belong to it", async () => {
  const { shiftId, fix, at, report, conflicts } = await shiftOn(server, { gapSeconds: 110, agoSeconds: 100 });
  expect(await conflicts({ origin: 'PLANNED', shiftId })).toMatchObject([
    { kind: 'HEAD_ON', node: 'BAY', at: at(180), vehicleIds: ['B', 'A'], segment: { from: 'BAY', to: 'N' } },
  ]);
  await report([
    fix('A', -5000, 'J'),
    fix('C', -5000, 'J'),
    fix('A', 20, 'P'),
    fix('B', 50, 'J'),
    fix('C', 51, 'J'),
  ]);
  const crossings = await conflicts({ origin: 'OBSERVED' });
  expect(crossings).toMatchObject([
    { at: at(-5000), shiftId: null },
    { at: at(51), shiftId },
  ]);
});

test('a delay that would end in a conflict is recorded as predicted, and as repaired', async () => {
  const { networkId, fix, report } = await shiftOn(server, { gapSeconds: 200, agoSeconds: 130 });
  await report([fix('A', 100, 'P'), fix('A', 120, 'J')]);
  const text = `{ conflicts(filter: { networkId: "${networkId}", origin: PREDICTED }) { nodes { kind repaired tripIds } } }`;
  await eventually(
    async () =>
      expect((await server.query(text)).conflicts.nodes).toContainEqual({
        kind: 'HEAD_ON',
        repaired: true,
        tripIds: expect.arrayContaining(['A/1', 'B/1']),
      }) ?? true,
  );
});

test("a controller's narrowing makes a meeting there a head-on", async () => {
  const { shiftId, fix, report, conflicts, startMs } = await shiftOn(server);
  await server.query(
    `mutation { narrowSegment(input: { shiftId: "${shiftId}", from: "J", to: "N", reason: "Scaffold" }) { userErrors { code } } }`,
  );
  const now = (Date.now() - startMs) / 1000 + 2;
  await report([fix('A', now, ['J', 'N', 10]), fix('C', now + 1, ['N', 'J', 10])]);
  expect(await conflicts({ origin: 'OBSERVED' })).toMatchObject([{ kind: 'HEAD_ON', node: 'N', shiftId }]);
});

test("a vehicle's route settles which of two roads its first fix is on", async () => {
  const { nodes, segments } = smallSiteDocument();
  const document = smallSiteDocument({
    nodes: [...nodes, { id: 'X', x: 100, y: 3 }, { id: 'Y', x: 200, y: 3 }],
    segments: [...segments, { from: 'X', to: 'Y', lengthMeters: 100 }],
  });
  const { fix, report, positions } = await shiftOn(server, { document });
  await report([fix('A', 0, { x: 150, y: 2 }), fix('C', 0, { x: 150, y: 2 })]);
  expect(await positions()).toMatchObject([
    { vehicleId: 'A', from: 'J' },
    { vehicleId: 'C', from: 'X' },
  ]);
});

test('plan against actual gives lateness, waiting and cycle time', async () => {
  const { shiftId, fix, report } = await shiftOn(server, { agoSeconds: 480 });
  const outcomes = async () => {
    const times = '{ startSeconds endSeconds cycleSeconds waitingSeconds }';
    return (
      await server.query(
        `{ tripOutcomes(shiftId: "${shiftId}") { tripId vehicleId latenessSeconds planned ${times} actual ${times} } }`,
      )
    ).tripOutcomes;
  };
  const planned = { startSeconds: 0, endSeconds: 260, cycleSeconds: 260, waitingSeconds: 0 };
  expect((await outcomes())[0]).toEqual({
    tripId: 'A/1',
    vehicleId: 'A',
    latenessSeconds: null,
    planned,
    actual: null,
  });

  // A leaves 30 s late, loses 15 s before N, and stands 25 s longer than it must at the face.
  const driven = [
    ['P', 30],
    ['J', 50],
    ['N', 85],
    ['BAY', 125],
    ['FACE', 145],
    ['FACE', 230],
    ['BAY', 250],
    ['N', 290],
    ['J', 310],
    ['P', 330],
  ];
  await report([
    ...driven.map(([node, seconds]) => fix('A', seconds, node)),
    fix('B', 450, 'P'),
    fix('B', 470, 'J'),
  ]);
  await eventually(async () => (await outcomes())[1].actual);
  expect(await outcomes()).toMatchObject([
    {
      latenessSeconds: 70,
      actual: { startSeconds: 30, endSeconds: 330, cycleSeconds: 300, waitingSeconds: 40 },
    },
    { latenessSeconds: null, actual: { startSeconds: 450, endSeconds: null, cycleSeconds: null } },
  ]);
});
