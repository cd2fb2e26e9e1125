import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import { useAction } from '../api/use-action';
import { readNumber } from './typed';
import './dialog.css';

interface DialogProps {
  title: string;
  /** The name of the button that does it. */
  action: string;
  /** The dialog closes when this succeeds, and says why when it fails. */
  onSubmit: (form: FormData) => Promise<unknown> | void;
  children: ReactNode;
}

interface ButtonProps {
  name: ReactNode;
  isPrimary?: boolean;
  isSmall?: boolean;
}

/** A button for something that needs details, or that can't be undone: it asks first. */
export function DialogButton(props: DialogProps & ButtonProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const look = `button${props.isPrimary ? ' primary' : ''}${props.isSmall ? ' small' : ''}`;
  return (
    <>
      <button type="button" className={look} onClick={() => setOpen(true)}>
        {props.name}
      </button>
      {isOpen && <Dialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

export function Dialog({
  title,
  action,
  onSubmit,
  onClose,
  children,
}: DialogProps & { onClose: () => void }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const submit = useAction(async (form: FormData) => await onSubmit(form), { showsOwnError: true });
  const close = (): void => dialog.current?.close();
  useEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog ref={dialog} aria-labelledby={titleId} onClose={onClose}>
      <form
        className="column"
        onSubmit={(event) => {
          event.preventDefault();
          event.stopPropagation();
          submit.mutate(new FormData(event.currentTarget), { onSuccess: close });
        }}
      >
        <h2 id={titleId}>{title}</h2>
        {children}
        {submit.error && (
          <p className="alarm-text" role="alert">
            {submit.error.message}
          </p>
        )}
        <div className="row">
          <button type="button" className="button push" onClick={close}>
            Back
          </button>
          <button className="button primary" disabled={submit.isPending}>
            {action}
          </button>
        </div>
      </form>
    </dialog>
  );
}

/** What was typed into a field of a dialog; undefined if nothing. */
export function textOf(form: FormData, name: string): string | undefined {
  const value = form.get(name);
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function numberOf(form: FormData, name: string): number | undefined {
  return readNumber(textOf(form, name) ?? '');
}
