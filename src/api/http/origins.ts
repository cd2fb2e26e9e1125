import type { IncomingMessage } from 'node:http';

export const ORIGIN_REFUSAL = 'Pages from this origin may not use Adit. Allow it with --allow-origin.';

/** A request without an origin comes from a program, not from a page. The dashboard's own origin is always allowed. */
export function isAllowedOrigin(
  { headers: { origin, host } }: IncomingMessage,
  allowed: readonly string[],
): boolean {
  if (origin === undefined || allowed.includes(origin)) return true;
  return URL.canParse(origin) && new URL(origin).host === host?.toLowerCase();
}
