/** With no more digits than a few hundred draws can bear, and never as a certainty. */
export function describeChance(chance: number): string {
  if (chance > 0.95) return 'over 95%';
  return chance < 0.05 ? 'under 5%' : `${Math.round(20 * chance) * 5}%`;
}
