import { InputError, type Fault } from '../model/fault';
import { listed } from '../model/words';

export interface UnitTaken {
  /** With its sheet, if it has several. */
  file: string;
  unit: string;
  message: string;
}

/** What reading has to tell. A fault stops the import. A warning says what was assumed or left out. */
export class Findings {
  readonly faults: Fault[] = [];
  readonly warnings: Fault[] = [];
  readonly units: UnitTaken[] = [];

  fault(code: string, message: string, place?: string): void {
    this.faults.push({ code, message, path: [], place });
  }

  warn(code: string, message: string, place?: string): void {
    this.warnings.push({ code, message, path: [], place });
  }

  tookUnit(file: string, unit: string, message: string): void {
    this.units.push({ file, unit, message });
  }

  /** Notes the faults of a step that fails, so that the other files are still read. */
  attempt<Result>(step: () => Result): Result | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const fault of error.faults) this.faults.push(fault);
      return undefined;
    }
  }
}

/** For a fault after which a file can't be read any further. */
export function refusal(code: string, message: string, place?: string): InputError {
  return new InputError([{ code, message, path: [], place }]);
}

/** `"a", "b" and 7 more` */
export function someOf(names: readonly string[], most = 8): string {
  const shown = names.slice(0, most).map(quoted);
  return listed(names.length > most ? [...shown, `${names.length - most} more`] : shown);
}

/** A user's text inside a message: short, and with no control character to upset a terminal. */
export function quoted(text: string): string {
  return `"${(text.length > 60 ? `${text.slice(0, 57)}…` : text).replace(/\p{Cc}/gu, ' ')}"`;
}
