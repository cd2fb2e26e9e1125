import { Repeat } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { FAULT } from '../../api/fragments';
import { graphql } from '../../api/graphql';
import { mutate } from '../../api/request';
import { useQuery } from '../../api/use-query';
import type { Selection } from '../../map/selection';
import { DialogButton, textOf } from '../../ui/DialogButton';
import { InputField, SelectField } from '../../ui/Field';
import { Scroll } from '../../ui/Panel';
import { Empty, Pending } from '../../ui/states';
import { useEditing } from '../fields/editing';
import { MarkLayer } from '../map/MarkLayer';
import { useAttempt } from '../map/use-attempt';
import { Split, type TabProps } from '../Split';
import { jobsOf } from './jobs';
import { addRound, DRILL_AND_BLAST, patternAt, readPattern, zoneOf, type Pattern } from './patterns';
import { StepTable } from './StepTable';

const PATTERNS = graphql(`
  query RoundPatterns($id: ID!) {
    network(id: $id) {
      roundPatterns {
        name
        content
      }
    }
  }
`);

const SAVE_PATTERN = graphql(
  `
    mutation SaveRoundPattern($input: SaveRoundPatternInput!) {
      saveRoundPattern(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

const REMOVE_PATTERN = graphql(
  `
    mutation RemoveRoundPattern($input: RemoveRoundPatternInput!) {
      removeRoundPattern(input: $input) {
        userErrors {
          ...Fault
        }
      }
    }
  `,
  [FAULT],
);

interface Source {
  title: string;
  savedAs?: string;
  pattern: () => Pattern;
}

export function RoundsTab(tab: TabProps): ReactNode {
  const { network, networkId } = tab;
  const { draft, mayEdit, replace } = useEditing();
  const query = useQuery(PATTERNS, { id: networkId });
  const [attempt, outcome] = useAttempt();
  const [chosenFace, setFace] = useState<string>();
  const [chosenTitle, setTitle] = useState<string>();
  const [edited, setEdited] = useState<Pattern>();
  if (!query.data?.network) return <Pending of={query} />;

  const jobs = jobsOf(draft);
  const faces = network.nodes.filter(({ kind }) => kind === 'site').map(({ id }) => id);
  const face = faces.find((id) => id === chosenFace) ?? faces.at(0);
  if (face === undefined || !mayEdit) {
    return (
      <Split {...tab}>
        <Empty icon={Repeat} title={mayEdit ? 'No faces' : 'A controller can add a round here'}>
          {mayEdit && 'Mark a node as a face under Map.'}
        </Empty>
      </Split>
    );
  }
  const sources: Source[] = [
    ...query.data.network.roundPatterns.flatMap(({ name, content }) => {
      const pattern = readPattern(content);
      return pattern ? { title: `Saved: ${name}`, savedAs: name, pattern: () => pattern } : [];
    }),
    { title: 'Drill, charge, blast, muck, spray', pattern: () => DRILL_AND_BLAST },
    ...faces
      .filter((id) => jobs.some((job) => job.face === id))
      .map((id) => ({ title: `As the last round at ${id}`, pattern: () => patternAt(draft, id) })),
  ];
  const source = sources.find(({ title }) => title === chosenTitle) ?? sources[0];
  const pattern = edited ?? source.pattern();
  const choose = (title?: string): void => (setTitle(title), setEdited(undefined));
  const earlier = jobs.filter((job) => job.face === face).map(({ id }) => id);

  const add = (): string => {
    const added = addRound(draft, face, pattern);
    replace(added.draft);
    return `Added ${added.ids.join(', ')}.`;
  };
  const save = async (form: FormData): Promise<void> => {
    const name = textOf(form, 'name')!.trim();
    await mutate(SAVE_PATTERN, { input: { networkId, name, content: JSON.stringify(pattern) } });
    await query.refetch();
    choose(`Saved: ${name}`);
  };
  const marks = (
    <MarkLayer
      places={[{ node: face }]}
      segments={pattern.steps.flatMap((step) => zoneOf(draft, face, pattern, step))}
    />
  );
  const onSelect = (chosen?: Selection): void =>
    void (chosen?.type === 'node' && faces.includes(chosen.id) && setFace(chosen.id));

  return (
    <Split
      {...tab}
      hint="Click a face. Blue roads will be closed"
      map={{ onSelect, canSelectNodes: true, children: marks }}
    >
      <Scroll label="A new round">
        <div className="form">
          <div className="row fields">
            <SelectField label="Face" value={face} options={faces.map((id) => [id, id])} onChange={setFace} />
            <SelectField
              label="Pattern"
              value={source.title}
              options={sources.map(({ title }) => [title, title])}
              onChange={choose}
            />
          </div>
          <p className="muted">
            Each step begins when the one before it is over.
            {earlier.length > 0 && ` The first follows this face’s work so far: ${earlier.join(', ')}.`}
          </p>
          <StepTable pattern={pattern} onChange={setEdited} />
          <div className="row">
            <button
              className="button primary"
              disabled={pattern.steps.length === 0}
              onClick={() => attempt(add)}
            >
              Add the round
            </button>
            <DialogButton
              name="Save as a pattern"
              title="Save these steps for this site"
              action="Save the pattern"
              onSubmit={save}
            >
              <InputField label="Name" name="name" required maxLength={200} defaultValue={source.savedAs} />
              <p className="muted">It takes the place of a pattern with the same name.</p>
            </DialogButton>
            {source.savedAs !== undefined && (
              <DialogButton
                name="Remove the pattern"
                title="Remove this pattern?"
                action="Remove it"
                onSubmit={() => mutate(REMOVE_PATTERN, { input: { networkId, name: source.savedAs! } })}
              >
                <p>The rounds that were made from it stay.</p>
              </DialogButton>
            )}
          </div>
          {outcome}
        </div>
      </Scroll>
    </Split>
  );
}
