import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useAction } from '../api/use-action';
import { InputField } from '../ui/Field';
import { IconButton } from '../ui/IconButton';
import { Panel } from '../ui/Panel';
import { useSelection } from './use-selection';

/** A button's name, and what it does with the reason that the controller has typed. */
export type PanelCommand = [name: string, run: (reason?: string) => Promise<unknown>];

interface Props {
  title: string;
  tag?: ReactNode;
  /** Pairs of `<dt>` and `<dd>`. */
  children: ReactNode;
  /** Above the reason. */
  fields?: ReactNode;
  commands: (PanelCommand | false)[];
  /** After the commands' buttons. */
  extra?: ReactNode;
  footer?: ReactNode;
}

/** What is known of the chosen vehicle or segment, and what can be done to it in one click. */
export function SelectionPanel({ title, tag, children, fields, commands, extra, footer }: Props): ReactNode {
  const [, select] = useSelection();
  const [reason, setReason] = useState('');
  const action = useAction(async ([, run]: PanelCommand) => {
    await run(reason.trim() || undefined);
    setReason('');
  });
  const tools = (
    <>
      {tag}
      <span className="push">
        <IconButton icon={X} label="Deselect" onClick={() => select(undefined)} />
      </span>
    </>
  );
  return (
    <Panel title={title} tools={tools} className="fixed selection">
      <dl className="facts padded">{children}</dl>
      {commands.some(Boolean) && (
        <div className="commands">
          {fields}
          <InputField
            label="Reason (optional)"
            value={reason}
            onChange={({ target }) => setReason(target.value)}
          />
          <div className="row">
            {commands.map(
              (command, place) =>
                command && (
                  // By place, so that the focus stays on "Hold" as it becomes "Release".
                  <button
                    key={place}
                    className="button"
                    aria-disabled={action.isPending}
                    onClick={() => action.isPending || action.mutate(command)}
                  >
                    {command[0]}
                  </button>
                ),
            )}
            {extra}
          </div>
        </div>
      )}
      {footer}
    </Panel>
  );
}
