import type { ReactNode } from 'react';

interface Props {
  title: string;
  /** Shown in place of the title, which then only names the panel for screen readers. */
  heading?: ReactNode;
  /** Beside the title. */
  tools?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Panel({ title, heading, tools, className = '', children }: Props): ReactNode {
  return (
    <section className={`panel ${className}`} aria-label={title}>
      {(heading !== null || tools) && (
        <header>
          {heading === undefined ? <h2 dir="auto">{title}</h2> : heading}
          {tools}
        </header>
      )}
      {children}
    </section>
  );
}

/** A part that scrolls, by keyboard too. */
export function Scroll({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="scroll" role="group" aria-label={label} tabIndex={0}>
      {children}
    </div>
  );
}
