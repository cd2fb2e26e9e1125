import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';

/** Shown only where the server has an OpenID Connect provider. */
export function ProviderSignIn(): ReactNode {
  const { data } = useQuery({
    queryKey: ['sign-in ways'],
    queryFn: async () => (await (await fetch('/sign-in/ways')).json()) as { provider: string | null },
  });
  return (
    data?.provider && (
      <a className="button" href="/sign-in">
        Sign in with {data.provider}
      </a>
    )
  );
}
