import { useState, type ReactNode } from 'react';
import { encode } from 'uqr';
import { InputField } from '../ui/Field';
import { Panel } from '../ui/Panel';
import type { MadeKey } from './NewKey';

const ONLY_THIS_COMPUTER = /^https?:\/\/(localhost|127(\.\d+){3}|\[::1\])(:|\/|$)/;

/** A new key's one showing: as a link that signs in, and as a code for a phone's camera. */
export function Handover({ name, secret, onDone }: MadeKey & { onDone: () => void }): ReactNode {
  const [origin, setOrigin] = useState(location.origin);
  const link = `${origin.trim().replace(/\/+$/, '')}/#key=${secret}`;
  return (
    <Panel title="New key" heading={<h2 dir="auto">Key for {name}</h2>} className="fixed">
      <div className="handover">
        <QrCode text={link} />
        <div className="column grow">
          <p>Scan the code, or send the link. Whoever has either is signed in. Neither can be shown again.</p>
          <InputField
            label="Address of this server, as the phone reaches it"
            maxLength={300}
            value={origin}
            onChange={({ target }) => setOrigin(target.value)}
          />
          {ONLY_THIS_COMPUTER.test(origin) && (
            <p className="warning-text">
              A phone can’t open this address. Type the server’s address on the site’s network.
            </p>
          )}
          <InputField label="Link" readOnly value={link} onFocus={({ target }) => target.select()} />
          <InputField label="Key" readOnly value={secret} onFocus={({ target }) => target.select()} />
          <div className="row">
            <button className="button" onClick={onDone}>
              Done
            </button>
          </div>
        </div>
      </div>
    </Panel>
  );
}

/** Black on white in either theme, as some cameras read nothing else. */
function QrCode({ text }: { text: string }): ReactNode {
  const { data, size } = encode(text, { ecc: 'M', border: 4 });
  const squares = data.flatMap((line, y) => line.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg
      role="img"
      aria-label="QR code of the link"
      viewBox={`0 0 ${size} ${size}`}
      shapeRendering="crispEdges"
    >
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join('')} fill="#000" />
    </svg>
  );
}
