/** Milliseconds since 1970, both ends included. */
export interface MsSpan {
  sinceMs: number;
  untilMs: number;
}

/** Earliest first, with those that overlap or are at most `gapMs` apart made one. */
export function mergeSpans(spans: readonly MsSpan[], gapMs = 0): MsSpan[] {
  const merged: MsSpan[] = [];
  for (const { sinceMs, untilMs } of spans.toSorted((a, b) => a.sinceMs - b.sinceMs)) {
    const last = merged.at(-1);
    if (last && sinceMs <= last.untilMs + gapMs) last.untilMs = Math.max(last.untilMs, untilMs);
    else merged.push({ sinceMs, untilMs });
  }
  return merged;
}

/** Latest first, and only the earliest is shorter. */
export function sliceSpan({ sinceMs, untilMs }: MsSpan, lengthMs: number): MsSpan[] {
  return Array.from({ length: Math.floor((untilMs - sinceMs) / lengthMs) + 1 }, (_, at) => ({
    sinceMs: Math.max(sinceMs, untilMs - (at + 1) * lengthMs + 1),
    untilMs: untilMs - at * lengthMs,
  }));
}
