import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useAction } from '../api/use-action';
import { paths } from '../shell/paths';
import { query } from '../ui/address';
import { startStudy } from './operations';

const MOST_LABEL_CHARACTERS = 100;

interface Props {
  /** Absent where the files are for a site, and for none of its scenarios. */
  scenarioId?: string;
  fileNames: string[];
  /** The scenario as the files would leave it. Absent until they have been read with no fault. */
  content?: string;
}

/** Says that an import changes the real site, and offers to compare the files with it instead. */
export function TryAsStudy({ scenarioId, fileNames, content }: Props): ReactNode {
  const [, navigate] = useLocation();
  const start = useAction(async () => {
    const characters = [...fileNames.join(', ').replace(/\p{Cc}/gu, '')];
    const label = characters.slice(0, MOST_LABEL_CHARACTERS).join('');
    const study = await startStudy({ scenarioId: scenarioId!, copies: [{ label, content: content! }] });
    navigate(paths.studies(scenarioId!) + query({ study }));
  });
  return (
    <section className="summary" aria-label="Only a what-if?">
      <p className="grow">
        <b>Only a what-if?</b> Importing changes the real site. A study only compares the files with it.
        {scenarioId === undefined && ' Choose under “For” the scenario to compare them with.'}
      </p>
      <button
        className="button"
        disabled={scenarioId === undefined || content === undefined || start.isPending}
        onClick={() => start.mutate()}
      >
        Try as a study
      </button>
    </section>
  );
}
