import type { Fault } from '../../model/fault';
import type { Dependencies } from '../dependencies';
import { saveScenario, type Destination } from '../scenarios/scenarios';
import type { Preview, Upload } from './tasks';

export function previewFiles({ fileThread, limits }: Dependencies, upload: Upload): Promise<Preview> {
  return fileThread.run('preview', { upload, limits });
}

export async function importFiles(
  deps: Dependencies,
  upload: Upload,
  destination: Destination,
): Promise<{ scenarioId: string; warnings: Fault[] }> {
  const { scenario, warnings } = await deps.fileThread.run('import', { upload, limits: deps.limits });
  return { scenarioId: await saveScenario(deps, scenario, destination), warnings };
}
