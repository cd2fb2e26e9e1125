// What is chosen in a view is kept in its address, so that a link shows another person the same thing.
import { navigate, useLocationProperty } from 'wouter/use-browser-location';

type Changes = Record<string, string | undefined>;

export interface Address {
  get: (name: string) => string | undefined;
  /** Undefined removes a parameter. Makes no entry in the browser's history. */
  set: (changes: Changes) => void;
  /** A link to this view with some parameters changed. */
  linkWith: (changes: Changes) => string;
}

export function useAddress(): Address {
  const search = useLocationProperty(() => location.search);
  return { get: (name) => new URLSearchParams(search).get(name) ?? undefined, set, linkWith };
}

/** A query string of the values that are defined. */
export function query(values: Changes): string {
  const defined = Object.entries(values).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return defined.length === 0 ? '' : `?${new URLSearchParams(defined).toString()}`;
}

function linkWith(changes: Changes): string {
  return (
    location.pathname + query({ ...Object.fromEntries(new URLSearchParams(location.search)), ...changes })
  );
}

function set(changes: Changes): void {
  navigate(linkWith(changes), { replace: true });
}
