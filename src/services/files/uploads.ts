import type { Fault } from '../../model/fault';
import type { Dependencies } from '../dependencies';
import { saveScenario } from '../scenarios/scenarios';
import type { Preview, Upload } from './tasks';

export function previewFiles({ fileThread, limits }: Dependencies, upload: Upload): Promise<Preview> {
  return fileThread.run('preview', { upload, limits });
}

/** With no `networkId`, a network is made for the scenario. */
export async function importFiles(
  deps: Dependencies,
  upload: Upload,
  networkId?: string,
): Promise<{ scenarioId: string; warnings: Fault[] }> {
  const { scenario, warnings } = await deps.fileThread.run('import', { upload, limits: deps.limits });
  return { scenarioId: await saveScenario(deps, scenario, networkId), warnings };
}
