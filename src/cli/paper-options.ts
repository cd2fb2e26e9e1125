// The flags of the paper's method, made from its table of parameters.
import { Option, type Command } from 'commander';
import { InputError } from '../model/fault';
import { isRecord } from '../model/shape';
import { PAPER_PARAMETERS, parsePaperSettings, type Parameter } from '../planning/paper/settings';
import { loadJson } from './inputs';

const HELP_GROUP = "Settings of the paper's method:";

const ARGUMENTS: Record<
  Exclude<Parameter['type'], 'boolean'>,
  { name: string; read: (text: string) => unknown }
> = {
  integer: { name: 'n', read: readNumber },
  number: { name: 'x', read: readNumber },
  choice: { name: 'word', read: (text) => text },
  numbers: { name: 'a,b,c,d', read: readNumbers },
  matrix: { name: 'row/row/row/row', read: (text) => text.split('/').map(readNumbers) },
};

/** What is no number stays text, for the settings' own check to refuse by name. */
function readNumber(text: string): number | string {
  return text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text);
}

function readNumbers(text: string): unknown[] {
  return text.split(',').map(readNumber);
}

function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

export function addPaperOptions(command: Command, without: readonly string[] = []): Command {
  const options = Object.entries(PAPER_PARAMETERS).flatMap(([name, parameter]) =>
    without.includes(name) ? [] : optionsFor(flagOf(name), parameter),
  );
  const file = new Option(
    '--settings <file>',
    'A JSON file of these settings, named as in "populationSize"; a flag wins over it',
  );
  for (const option of [file, ...options]) command.addOption(option.helpGroup(HELP_GROUP));
  return command;
}

function optionsFor(flag: string, { type, description, range, default: byDefault }: Parameter): Option[] {
  const shownDefault =
    byDefault === undefined ? '' : `; default ${JSON.stringify(byDefault).replace(/[[\]"]/g, '')}`;
  const help = `${description} (${range}${shownDefault})`;
  if (type === 'boolean')
    return [new Option(flag, help), new Option(`--no-${flag.slice(2)}`, `Switches ${flag} off`)];
  return [new Option(`${flag} <${ARGUMENTS[type].name}>`, help).argParser(ARGUMENTS[type].read)];
}

/** The settings that the file and the flags give, checked but without defaults. Undefined where there is neither. */
export async function loadPaperOptions(options: object): Promise<Record<string, unknown> | undefined> {
  const { settings: path } = options as { settings?: string };
  const flags = Object.fromEntries(
    Object.entries(options).filter(([name]) => Object.hasOwn(PAPER_PARAMETERS, name)),
  );
  if (path === undefined && Object.keys(flags).length === 0) return undefined;
  const withFlags = (document: unknown): Record<string, unknown> => {
    const merged = isRecord(document) ? { ...document, ...flags } : document;
    parsePaperSettings(merged);
    return merged as Record<string, unknown>;
  };
  try {
    return path === undefined ? withFlags({}) : await loadJson(path, withFlags);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.faults.map((fault) =>
        Object.hasOwn(flags, fault.path[0]) ? { ...fault, place: flagOf(String(fault.path[0])) } : fault,
      ),
    );
  }
}
