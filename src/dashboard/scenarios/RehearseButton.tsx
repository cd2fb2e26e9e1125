import { Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useAction } from '../api/use-action';
import { planBriefly } from '../plan/plan-briefly';
import { paths } from '../shell/paths';
import { disturbancesOf, startRehearsal, USUAL_SPEED } from '../plan/rehearsal';
import { Spinner } from '../ui/states';

/** Plans briefly, and rehearses the plan with the fewest conflicts. */
export function RehearseButton({ scenarioId }: { scenarioId: string }): ReactNode {
  const [, navigate] = useLocation();
  const rehearse = useAction(async () =>
    startRehearsal(await planBriefly(scenarioId), USUAL_SPEED, disturbancesOf('some')),
  );
  return (
    <button
      className="button primary"
      disabled={rehearse.isPending}
      onClick={() => rehearse.mutate(undefined, { onSuccess: (shiftId) => navigate(paths.live(shiftId)) })}
    >
      {rehearse.isPending ? <Spinner /> : <Play />}
      {rehearse.isPending ? 'Planning…' : 'Rehearse'}
    </button>
  );
}
