import type { Note } from '../../analysis/report/notes';
import type { Database } from '../store';

export async function writeNotes(
  { prisma }: Database,
  shiftId: string,
  version: number,
  notes: readonly Note[],
): Promise<void> {
  if (notes.length === 0) return;
  await prisma.$executeRaw`
    INSERT INTO shift_notes (shift_id, version, notes) VALUES (${shiftId}, ${version}, ${JSON.stringify(notes)})`;
}

/** In the order in which they were taken. */
export async function loadNotes({ prisma }: Database, shiftId: string): Promise<Note[]> {
  const [{ notes }] = await prisma.$queryRaw<{ notes: string | null }[]>`
    SELECT string_agg(notes, ',' ORDER BY version) AS notes FROM shift_notes WHERE shift_id = ${shiftId}`;
  return (JSON.parse(`[${notes ?? ''}]`) as Note[][]).flat();
}
