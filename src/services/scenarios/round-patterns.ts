// The work of one round at a face, kept with its network so that every planner there can add it again.
import { z } from 'zod';
import { readJson } from '../../formats/json';
import { InputError } from '../../model/fault';
import { idShape, parseShape, record } from '../../model/shape';
import type { RoundPattern } from '../../store/generated/client';
import { lockNetwork } from '../../store/networks';
import { notFound } from '../../store/rows';
import type { Database } from '../../store/store';
import type { Core } from '../core';

export const MOST_PATTERNS = 100;
export const MOST_PATTERN_CHARACTERS = 100_000;

const patternShape = record({ name: idShape, content: z.string().max(MOST_PATTERN_CHARACTERS) });

export function roundPatternsOf({ prisma }: Database, networkId: string): Promise<RoundPattern[]> {
  return prisma.roundPattern.findMany({ where: { networkId }, orderBy: { name: 'asc' } });
}

/** Adds the pattern, or replaces the one with its name. */
export function saveRoundPattern({ store }: Core, { networkId, ...given }: RoundPattern): Promise<void> {
  const { name, content } = parseShape(patternShape, { ...given });
  readJson(content, () => undefined);
  return store.transaction(async (transaction) => {
    const { roundPattern } = transaction.prisma;
    await lockNetwork(transaction, networkId);
    if ((await roundPattern.count({ where: { networkId, name: { not: name } } })) >= MOST_PATTERNS)
      throw InputError.of('LIMIT_EXCEEDED', `A network keeps at most ${MOST_PATTERNS} patterns.`, ['name']);
    await roundPattern.upsert({
      where: { networkId_name: { networkId, name } },
      create: { networkId, name, content },
      update: { content },
    });
  });
}

export async function removeRoundPattern({ store }: Core, networkId: string, name: string): Promise<void> {
  const { count } = await store.prisma.roundPattern.deleteMany({ where: { networkId, name } });
  if (count === 0) throw notFound('pattern', name, 'name');
}
