import { ChevronDown } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import './menu.css';

/** A button that opens a list of other buttons. It closes on a choice, on Escape and on a click elsewhere. */
export function Menu({ name, children }: { name: ReactNode; children: ReactNode }): ReactNode {
  const menu = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    const details = menu.current!;
    const summary = details.querySelector('summary')!;
    const onClick = ({ target }: MouseEvent): void => {
      if (!details.contains(target as Node) || (target as Element).closest('button')) details.open = false;
    };
    const onKeyDown = ({ key }: KeyboardEvent): void => {
      if (key !== 'Escape' || !details.open) return;
      details.open = false;
      summary.focus();
    };
    const listening = new AbortController();
    document.addEventListener('click', onClick, { signal: listening.signal });
    document.addEventListener('keydown', onKeyDown, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return (
    <details ref={menu} className="menu">
      <summary className="button">
        {name}
        <ChevronDown />
      </summary>
      <div>{children}</div>
    </details>
  );
}
