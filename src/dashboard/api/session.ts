import { ValueStore } from './store';

const STORAGE_NAME = 'adit.key';

export interface Session {
  key?: string;
  /** Why the server turned the last key down. */
  refusal?: string;
}

export const session = new ValueStore<Session>({ key: localStorage.getItem(STORAGE_NAME) ?? undefined });

export function signIn(key: string): void {
  // A header can't carry other characters, so the request would fail as if the server were down.
  if (!/^[ -~]+$/.test(key)) return signOut('That is not a key: it holds characters that no key has.');
  localStorage.setItem(STORAGE_NAME, key);
  session.set({ key });
}

const otherTabs = new BroadcastChannel('adit.sign-out');
otherTabs.onmessage = () => session.set({});

/** Signing out by choice does so in every tab. A refusal is of this tab's key alone: another tab may hold a good one. */
export function signOut(refusal?: string): void {
  if (refusal === undefined) otherTabs.postMessage(null);
  if (refusal === undefined || localStorage.getItem(STORAGE_NAME) === session.get().key)
    localStorage.removeItem(STORAGE_NAME);
  session.set({ refusal });
}

/** Signs in from `#key=KEY`, and takes the key out of the address so that it is not shared by mistake. */
export function signInFromAddress(): void {
  // A plus sign in a key is itself, not a space.
  const key = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B')).get('key');
  if (!key) return;
  history.replaceState(null, '', location.pathname + location.search);
  signIn(key);
}
