export type Path = (string | number)[];

/** One thing that is wrong with what a user gave. */
export interface Fault {
  /** For programs, in capitals: `UNKNOWN_NODE`. */
  code: string;
  /** For people: a sentence that names the cause. */
  message: string;
  /** Where it is in the document: `['segments', 3, 'to']`. */
  path: Path;
  /** Where it is in the file, as a person would look for it: `site.json, line 12, column 5`. */
  place?: string;
}

/** Bad input, with all of its faults. It is shown to the user without a stack trace. */
export class InputError extends Error {
  constructor(readonly faults: Fault[]) {
    super(faults.map(describeFault).join('\n'));
    this.name = 'InputError';
  }

  static of(code: string, message: string, path: Path = []): InputError {
    return new InputError([{ code, message, path }]);
  }
}

export function describePath(path: Path): string {
  return path.map((part, at) => (typeof part === 'number' ? `[${part}]` : at ? `.${part}` : part)).join('');
}

/** A message may repeat a user's text, whose control characters would act on a terminal. */
export function describeFault({ place, path, message }: Fault): string {
  const line = [place, describePath(path), message].filter(Boolean).join(': ');
  return line.replace(/[^\P{Cc}\n]/gu, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
