import { useState, type ReactNode } from 'react';
import { signIn } from '../api/session';
import { InputField } from '../ui/Field';
import logo from './logo.svg';
import { ProviderSignIn } from './ProviderSignIn';
import './sign-in.css';

export function SignIn({ refusal }: { refusal?: string }): ReactNode {
  const [key, setKey] = useState('');
  return (
    <main className="sign-in">
      <title>Sign in · Adit</title>
      <form
        className="panel"
        onSubmit={(event) => {
          event.preventDefault();
          signIn(key.trim());
        }}
      >
        <img src={logo} alt="" width={40} height={40} />
        <h1>Sign in to Adit</h1>
        <p className="muted">
          Open the link that <code>adit serve</code> printed, or paste a key from your administrator.
        </p>
        <InputField
          label="Key"
          type="password"
          autoComplete="off"
          required
          autoFocus
          value={key}
          onChange={({ target }) => setKey(target.value)}
        />
        {refusal && (
          <p className="alarm-text" role="alert">
            {refusal}
          </p>
        )}
        <button className="button primary">Sign in</button>
        <ProviderSignIn />
      </form>
    </main>
  );
}
