// Sign-in by OpenID Connect. It ends in an ordinary key that expires, so that roles, sockets, revoking and the audit
// log are those of every key, and dispatch goes on while the provider is away.
import type { Configuration } from 'openid-client';
import { isRecord } from '../../model/shape';
import type { Dependencies } from '../dependencies';
import { AccessError } from './caller';
import { createKey, removeOldSignIns } from './keys';

/** The highest first. */
export const PERSON_ROLES = ['administrator', 'controller', 'viewer'] as const;

export interface OidcSettings {
  issuer: URL;
  clientId: string;
  clientSecret: string;
  scope: string;
  /** A name, or a path such as `realm_access.roles`. */
  roleClaim: string;
  /** The value of the claim that gives each role. */
  roleValues: Record<(typeof PERSON_ROLES)[number], string>;
  keyHours: number;
  /** Where browsers reach this server, if that is not what their requests show. */
  publicUrl?: URL;
}

/** What the browser keeps between leaving for the provider and coming back. */
export interface SignInAttempt {
  state: string;
  verifier: string;
}

const library = (): Promise<typeof import('openid-client')> => import('openid-client');

export class OidcSignIn {
  private discovered?: Configuration;

  constructor(
    private readonly deps: Dependencies,
    private readonly settings: OidcSettings,
  ) {}

  async begin(returnUrl: URL): Promise<{ url: URL; attempt: SignInAttempt }> {
    const client = await library();
    const attempt = { state: client.randomState(), verifier: client.randomPKCECodeVerifier() };
    const url = client.buildAuthorizationUrl(await this.provider(), {
      redirect_uri: returnUrl.href,
      scope: this.settings.scope,
      state: attempt.state,
      code_challenge: await client.calculatePKCECodeChallenge(attempt.verifier),
      code_challenge_method: 'S256',
    });
    return { url, attempt };
  }

  /** `returnUrl` has the provider's answer in its query. Gives the secret of a new key. */
  async finish(returnUrl: URL, { state, verifier }: SignInAttempt): Promise<string> {
    const { roleClaim, roleValues, keyHours } = this.settings;
    const [client, provider] = [await library(), await this.provider()];
    const checks = { expectedState: state, pkceCodeVerifier: verifier, idTokenExpected: true };
    const tokens = await client.authorizationCodeGrant(provider, returnUrl, checks);
    const identity = tokens.claims()!;
    const claims: Record<string, unknown> =
      claimAt(identity, roleClaim) === undefined && provider.serverMetadata().userinfo_endpoint
        ? { ...identity, ...(await client.fetchUserInfo(provider, tokens.access_token, identity.sub)) }
        : identity;

    const name = [claims.email, claims.preferred_username, identity.sub].find(
      (one) => typeof one === 'string',
    )!;
    const values = [claimAt(claims, roleClaim)].flat();
    const role = PERSON_ROLES.find((one) => values.includes(roleValues[one]));
    const expiresAt = new Date(Date.now() + keyHours * 3_600_000);
    const input = { name: name.slice(0, 200), role, expiresAt };
    await removeOldSignIns(this.deps);
    const { secret } = await this.deps.audit.record(input, 'signIn', input, async () => {
      if (role) return createKey(this.deps, input, { isSignIn: true });
      const wanted = Object.values(roleValues).join(', ');
      throw new AccessError(
        'FORBIDDEN',
        `${name} has no role in Adit: the claim "${roleClaim}" holds none of ${wanted}.`,
      );
    });
    return secret;
  }

  /** Asked at the first sign-in, so that the server starts without it. */
  private async provider(): Promise<Configuration> {
    const { issuer, clientId, clientSecret } = this.settings;
    const client = await library();
    const execute = issuer.protocol === 'http:' ? [client.allowInsecureRequests] : [];
    return (this.discovered ??= await client.discovery(
      issuer,
      clientId,
      {},
      client.ClientSecretBasic(clientSecret),
      { execute },
    ));
  }
}

/** Some providers name a claim by a URL, dots and all. */
function claimAt(claims: Record<string, unknown>, path: string): unknown {
  return (
    claims[path] ??
    path.split('.').reduce<unknown>((inner, name) => (isRecord(inner) ? inner[name] : undefined), claims)
  );
}
