import { useId, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useAction } from '../api/use-action';
import { useDraft } from '../setup/draft/use-draft';
import { paths } from '../shell/paths';
import { query } from '../ui/address';
import { numberOf, textOf } from '../ui/DialogButton';
import { CheckField, InputField, SelectField } from '../ui/Field';
import { NumberField } from '../ui/TypedField';
import { sentenceCase } from '../ui/words';
import { startStudy, type StudiedScenario, type StudyInput } from './operations';

type Kind = StudiedScenario['vehicles'][number]['kind'];

interface Props {
  scenario: StudiedScenario;
  onStarted: (studyId: string) => void;
}

export function StudyForm({ scenario, onStarted }: Props): ReactNode {
  const kinds = [...new Set(scenario.vehicles.map((vehicle) => vehicle.kind))];
  const [chosenKind, setKind] = useState<Kind>('MUCK');
  const kind = kinds.includes(chosenKind) ? chosenKind : kinds[0];
  const [lanes, setLanes] = useState(2);
  const size = scenario.vehicles.filter((vehicle) => vehicle.kind === kind).length;
  const { isChanged, draft } = useDraft(scenario);
  const nodeList = useId();
  const start = useAction(
    async (form: FormData) => {
      const copies = form.has('draft')
        ? [{ label: 'Unsaved changes in Set-up', content: JSON.stringify(draft) }]
        : [];
      onStarted(await startStudy({ scenarioId: scenario.id, copies, ...inputOf(form, kind, lanes) }));
    },
    { showsOwnError: true },
  );

  return (
    <form
      className="study-form"
      onSubmit={(event) => {
        event.preventDefault();
        start.mutate(new FormData(event.currentTarget));
      }}
    >
      <div className="scroll column padded">
        {kinds.length > 0 && (
          <Question name="fleet" label="Trucks against time" isAsked>
            <SelectField
              label="Kind"
              value={kind}
              options={kinds.map((one) => [one, sentenceCase(one)])}
              onChange={setKind}
            />
            <NumberField
              key={`min ${kind}`}
              name="min"
              label="Fewest"
              min={1}
              required
              defaultValue={Math.max(1, size - 2)}
            />
            <NumberField
              key={`max ${kind}`}
              name="max"
              label="Most"
              min={1}
              required
              defaultValue={size + 2}
            />
          </Question>
        )}
        <Question name="findBays" label="Where should the next bay go?">
          <NumberField name="bays" label="New bays" min={1} required defaultValue={1} />
        </Question>
        <Question name="findStretches" label="Which stretch should be widened?">
          <NumberField name="widen" label="Stretches" min={1} required defaultValue={1} />
        </Question>
        <Question name="tryLanes" label="Other lanes on a stretch">
          <InputField name="lanesFrom" label="From node" list={nodeList} required />
          <InputField name="lanesTo" label="To node" list={nodeList} required />
          <SelectField
            label="Lanes"
            value={lanes}
            options={[
              [1, '1'],
              [2, '2'],
            ]}
            onChange={setLanes}
          />
        </Question>
        <Question name="tryLimit" label="Another speed limit">
          <NumberField name="kph" label="Limit (km/h)" min={1} required />
          <InputField name="limitFrom" label="From node" list={nodeList} placeholder="all" />
          <InputField name="limitTo" label="To node" list={nodeList} />
        </Question>
        <Question name="tryLoading" label="Another loading time">
          <NumberField name="percent" label="% of today’s" min={1} required defaultValue={80} />
          <InputField name="face" label="At face" list={nodeList} placeholder="all" />
        </Question>
        {isChanged && <CheckField name="draft" label="The unsaved changes in Set-up" />}
        <p className="muted">
          Or try unsaved changes of <Link href={paths.setup(scenario.id)}>Set-up</Link> or{' '}
          <Link href={paths.upload + query({ onto: scenario.id })}>a file</Link>.
        </p>
        <datalist id={nodeList}>
          {scenario.nodes.map(({ id }) => (
            <option key={id} value={id} />
          ))}
        </datalist>
      </div>
      {start.error && (
        <p className="alarm-text" role="alert">
          {start.error.message}
        </p>
      )}
      <div className="study-fields padded">
        <NumberField name="shifts" label="Shifts" min={1} required defaultValue={20} />
        <NumberField name="seconds" label="Time limit (s)" min={1} placeholder="none" />
        <button className="button primary" disabled={start.isPending}>
          Start the study
        </button>
      </div>
    </form>
  );
}

interface QuestionProps {
  name: string;
  label: string;
  isAsked?: boolean;
  children: ReactNode;
}

/** Its fields are in the form only while it is ticked. */
function Question({ name, label, isAsked = false, children }: QuestionProps): ReactNode {
  const [isTicked, setTicked] = useState(isAsked);
  return (
    <div role="group" aria-label={label}>
      <CheckField
        name={name}
        label={label}
        checked={isTicked}
        onChange={({ target }) => setTicked(target.checked)}
      />
      {isTicked && <div className="study-fields">{children}</div>}
    </div>
  );
}

function inputOf(form: FormData, kind: Kind, lanes: number): Partial<StudyInput> {
  const text = (name: string): string | undefined => textOf(form, name);
  const number = (name: string): number | undefined => numberOf(form, name);
  const whole = (name: string): number | undefined => number(name) && Math.round(number(name)!);
  return {
    ...(form.has('fleet') && { fleet: { kind, min: whole('min')!, max: whole('max')! } }),
    ...(form.has('tryLanes') && { lanes: [{ from: text('lanesFrom')!, to: text('lanesTo')!, lanes }] }),
    ...(form.has('tryLimit') && {
      speedLimits: [{ kph: number('kph')!, from: text('limitFrom'), to: text('limitTo') }],
    }),
    ...(form.has('tryLoading') && { loading: [{ percent: number('percent')!, face: text('face') }] }),
    bays: whole('bays'),
    widen: whole('widen'),
    shifts: whole('shifts'),
    timeLimitSeconds: number('seconds'),
  };
}
