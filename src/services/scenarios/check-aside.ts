// Checking a large scenario takes up to seconds, and the event loop is dispatching vehicles, so it gets a thread.
import { InputError } from '../../model/fault';
import type { Scenario } from '../../model/scenario';
import type { Dependencies } from '../dependencies';
import { checkScenario, readScenario } from './read-scenario';

export type Checker = Pick<Dependencies, 'limits' | 'fileThread'>;

/** Below this, the check is quicker than starting a thread. */
const SMALL_CHARACTERS = 100_000;

export async function readScenarioAside({ limits, fileThread }: Checker, content: string): Promise<Scenario> {
  if (content.length < SMALL_CHARACTERS) return readScenario(limits, content);
  return fileThread.run('readScenario', { limits, content });
}

export async function checkScenarioAside(
  { limits, fileThread }: Checker,
  document: object,
): Promise<Scenario> {
  if (JSON.stringify(document).length < SMALL_CHARACTERS) return checkScenario(limits, document);
  return fileThread.run('checkScenario', { limits, document });
}

/** From the text of a file, or from typed input. */
export function givenScenario(
  checker: Checker,
  { content, scenario }: { content?: string | null; scenario?: object | null },
): Promise<Scenario> {
  if (content != null && scenario == null) return readScenarioAside(checker, content);
  if (content == null && scenario != null) return checkScenarioAside(checker, scenario);
  throw InputError.of('INVALID_VALUE', 'Give either "content" or "scenario".', ['content']);
}
