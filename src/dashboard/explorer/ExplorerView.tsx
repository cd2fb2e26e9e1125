import { Play, Square } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { graphql } from '../api/graphql';
import { request } from '../api/request';
import { useAction } from '../api/use-action';
import { Frame } from '../shell/Frame';
import { Panel, Scroll } from '../ui/Panel';
import { counted } from '../ui/words';
import { EXAMPLES, type Example } from './examples';
import { run } from './run';
import { SchemaPanel } from './SchemaPanel';
import './explorer.css';

const IDS = graphql(`
  query ExampleIds {
    scenarios(first: 1) {
      nodes {
        id
        network {
          id
        }
      }
    }
    runs(first: 1) {
      nodes {
        id
      }
    }
    shifts(first: 1) {
      nodes {
        id
      }
    }
  }
`);

async function variablesFor({ text }: Example): Promise<string> {
  const { scenarios, runs, shifts } = await request(IDS, {});
  const ids = {
    scenarioId: scenarios.nodes.at(0)?.id ?? 'There is no scenario yet.',
    networkId: scenarios.nodes.at(0)?.network.id ?? 'There is no network yet.',
    runId: runs.nodes.at(0)?.id ?? 'There is no search yet.',
    shiftId: shifts.nodes.at(0)?.id ?? 'There is no shift yet.',
  };
  return JSON.stringify(
    Object.fromEntries(Object.entries(ids).filter(([name]) => text.includes(`$${name}`))),
  );
}

export function ExplorerView(): ReactNode {
  const [text, setText] = useState(EXAMPLES[0].text);
  const [variables, setVariables] = useState('{}');
  const [answer, setAnswer] = useState({ text: '', count: 0 });
  const [isRunning, setRunning] = useState(false);
  const end = useRef<() => void>(undefined);
  useEffect(() => () => end.current?.(), []);

  const stop = (): void => {
    end.current?.();
    setRunning(false);
  };
  const start = (): void => {
    end.current?.();
    setAnswer({ text: '', count: 0 });
    setRunning(true);
    const show = (next: unknown): void =>
      setAnswer(({ count }) => ({ text: JSON.stringify(next, null, 2), count: count + 1 }));
    end.current = run(text, variables, show, () => setRunning(false));
  };
  const open = useAction(async (example: Example) => {
    setVariables(await variablesFor(example));
    setText(example.text);
  });
  const button = (
    <button className="button small primary push" title="Ctrl+Enter" onClick={isRunning ? stop : start}>
      {isRunning ? <Square /> : <Play />} {isRunning ? 'Stop' : 'Run'}
    </button>
  );
  return (
    <Frame view="API explorer">
      <div
        className="workspace explorer"
        onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && start()}
      >
        <SchemaPanel />
        <Panel title="Request" className="grow" tools={button}>
          <div className="row padded" role="group" aria-label="Examples">
            {EXAMPLES.map((example) => (
              <button key={example.name} className="button small" onClick={() => open.mutate(example)}>
                {example.name}
              </button>
            ))}
          </div>
          <label className="field grow">
            <span>Operation. It acts on this server’s real data, with your key.</span>
            <textarea spellCheck={false} value={text} onChange={({ target }) => setText(target.value)} />
          </label>
          <label className="field">
            <span>Variables, as JSON</span>
            <textarea
              rows={3}
              spellCheck={false}
              value={variables}
              onChange={({ target }) => setVariables(target.value)}
            />
          </label>
        </Panel>
        <Panel
          title="Answer"
          className="grow"
          tools={
            answer.count > 1 && <span className="muted">The last of {counted(answer.count, 'message')}</span>
          }
        >
          <Scroll label="The answer as JSON">
            <pre className="padded">{answer.text}</pre>
          </Scroll>
        </Panel>
      </div>
    </Frame>
  );
}
