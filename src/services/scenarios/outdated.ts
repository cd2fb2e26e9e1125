import type { Database } from '../../store/store';

/** For each version of a scenario, why a plan for it may no longer fit. Empty while it is current. */
export async function outdatedReasons(
  { prisma }: Database,
  versionIds: readonly string[],
): Promise<Map<string, string[]>> {
  const rows = await prisma.scenarioVersion.findMany({
    where: { id: { in: [...versionIds] } },
    select: {
      id: true,
      number: true,
      scenario: { select: { currentVersion: true, removedAt: true } },
      networkVersion: { select: { number: true, network: { select: { currentVersion: true } } } },
    },
  });
  return new Map(
    rows.map(({ id, number, scenario, networkVersion: { number: planned, network } }) => {
      const reasons: string[] = [];
      if (planned !== network.currentVersion)
        reasons.push(
          `It was planned on version ${planned} of the roads and fleet, and the network is at version ${network.currentVersion}.`,
        );
      if (scenario.removedAt) reasons.push('Its scenario has been removed.');
      else if (number !== scenario.currentVersion)
        reasons.push(
          `It was planned for version ${number} of the scenario, which is now at version ${scenario.currentVersion}.`,
        );
      return [id, reasons];
    }),
  );
}
