import { InputError } from '../../model/fault';
import { PERSON_ROLES, type OidcSettings } from '../../services/access/oidc';

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

export function oidcSettings(env: NodeJS.ProcessEnv): OidcSettings | undefined {
  const { ADIT_OIDC_ISSUER, ADIT_OIDC_CLIENT_ID: clientId, ADIT_OIDC_CLIENT_SECRET: clientSecret } = env;
  if (!ADIT_OIDC_ISSUER && !clientId && !clientSecret) return undefined;
  if (!ADIT_OIDC_ISSUER || !clientId || !clientSecret)
    throw InputError.of(
      'INVALID_SETTING',
      'ADIT_OIDC_ISSUER, ADIT_OIDC_CLIENT_ID and ADIT_OIDC_CLIENT_SECRET go together.',
    );
  const issuer = urlIn(env, 'ADIT_OIDC_ISSUER')!;
  if (issuer.protocol === 'http:' && !LOOPBACK.includes(issuer.hostname))
    throw InputError.of(
      'INVALID_SETTING',
      'ADIT_OIDC_ISSUER must start with https://, unless it is on this machine.',
    );
  const hours = env.ADIT_OIDC_HOURS || '16';
  if (!/^[1-9]\d{0,2}$/.test(hours))
    throw InputError.of(
      'INVALID_SETTING',
      `ADIT_OIDC_HOURS must be a whole number from 1 to 999, but is "${hours}".`,
    );
  const roleValues = PERSON_ROLES.map((role) => [
    role,
    env[`ADIT_OIDC_${role.toUpperCase()}`] || `adit-${role}`,
  ]);
  return {
    ...{ issuer, clientId, clientSecret },
    scope: env.ADIT_OIDC_SCOPE || 'openid profile email',
    roleClaim: env.ADIT_OIDC_ROLE_CLAIM || 'roles',
    roleValues: Object.fromEntries(roleValues) as OidcSettings['roleValues'],
    keyHours: Number(hours),
    publicUrl: urlIn(env, 'ADIT_PUBLIC_URL'),
  };
}

function urlIn(env: NodeJS.ProcessEnv, variable: string): URL | undefined {
  const text = env[variable];
  if (!text) return undefined;
  if (/^https?:/.test(text) && URL.canParse(text)) return new URL(text);
  throw InputError.of(
    'INVALID_SETTING',
    `${variable} must be a URL such as https://example.com, but is "${text}".`,
  );
}
