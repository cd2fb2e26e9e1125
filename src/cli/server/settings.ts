// From flags and the environment to checked settings.
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import type { HttpSettings } from '../../api/http/http-server';
import type { BridgeSettings } from '../../api/telemetry/mqtt/bridge';
import { InputError } from '../../model/fault';
import { didYouMean } from '../../model/words';
import type { OidcSettings } from '../../services/access/oidc';
import { DEFAULT_LIMITS, limitVariable, type Limits } from '../../services/limits';
import { DEFAULT_KEEP_POSITIONS_DAYS, type TelemetrySettings } from '../../services/telemetry/retention';
import { ALLOW_PRIVATE_VARIABLE } from '../../services/webhooks/addresses';
import { fileError } from '../inputs';
import type { DataFlags, ServeFlags } from './flags';
import { oidcSettings } from './oidc-settings';

export interface CoreSettings {
  dataDir: string;
  /** Absent for the embedded Postgres. */
  databaseUrl?: string;
  limits: Limits;
}

export interface ServerSettings extends CoreSettings, HttpSettings, TelemetrySettings {
  adminKey?: string;
  oidc?: OidcSettings;
  examples: boolean;
  allowsPrivateWebhooks: boolean;
  /** How many runs this process solves at once. */
  runs: number;
  /** In place of a thread of its own. For tests, whose clock a thread can't share. */
  dispatchesOnEventLoop?: boolean;
  /** Where the embedded MQTT broker listens, if it is to. */
  mqttPort?: number;
  mqttBridge?: BridgeSettings;
}

function badSetting(message: string): InputError {
  return InputError.of('INVALID_SETTING', message);
}

export function coreSettings({ dataDir }: DataFlags, env: NodeJS.ProcessEnv): CoreSettings {
  const databaseUrl = env.DATABASE_URL || undefined;
  // The value is not repeated, as it holds a password.
  if (databaseUrl !== undefined && !/^postgres(ql)?:\/\//.test(databaseUrl))
    throw badSetting('DATABASE_URL must have the form postgresql://USER:PASSWORD@HOST:5432/DATABASE.');
  return { dataDir, databaseUrl, limits: limitsFrom(env) };
}

export function serverSettings(flags: ServeFlags, env: NodeJS.ProcessEnv): ServerSettings {
  const {
    host,
    port,
    examples,
    runs,
    allowOrigin = [],
    keepPositionsDays = DEFAULT_KEEP_POSITIONS_DAYS,
  } = flags;
  const adminKey = env.ADIT_ADMIN_KEY?.trim() || undefined;
  if (adminKey !== undefined && !/^[ -~]+$/.test(adminKey))
    throw badSetting('ADIT_ADMIN_KEY must be printable ASCII, as it travels in an HTTP header.');
  const allowedOrigins = allowOrigin
    .flatMap((list) => list.split(','))
    .map((origin) => origin.trim())
    .filter(Boolean)
    .map(originOf);
  return {
    ...coreSettings(flags, env),
    host,
    port,
    examples,
    runs,
    adminKey,
    oidc: oidcSettings(env),
    allowedOrigins,
    allowsPrivateWebhooks: flagFrom(env, ALLOW_PRIVATE_VARIABLE),
    keepPositionsDays,
    mqttPort: flags.mqttPort,
    mqttBridge: bridgeFrom(flags, env),
    tls: tlsFrom(flags),
  };
}

function flagFrom(env: NodeJS.ProcessEnv, variable: string): boolean {
  const text = env[variable] || 'false';
  if (text !== 'true' && text !== 'false')
    throw badSetting(`${variable} must be true or false, but is "${text}".`);
  return text === 'true';
}

function limitsFrom(env: NodeJS.ProcessEnv): Limits {
  const limits = { ...DEFAULT_LIMITS };
  const names = new Map((Object.keys(limits) as (keyof Limits)[]).map((name) => [limitVariable(name), name]));
  for (const [variable, text] of Object.entries(env)) {
    if (!variable.startsWith('ADIT_MAX_') || !text) continue;
    const name = names.get(variable);
    if (!name) throw badSetting(`There is no limit ${variable}.${didYouMean(variable, [...names.keys()])}`);
    if (!/^[1-9]\d{0,8}$/.test(text))
      throw badSetting(`${variable} must be a whole number from 1 to 999999999, but is "${text}".`);
    limits[name] = Number(text);
  }
  return limits;
}

function originOf(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.href !== `${url?.origin}/`)
    throw badSetting(`--allow-origin takes an origin such as https://control.example.com, not "${text}".`);
  return url.origin;
}

function bridgeFrom({ mqttUrl: url }: ServeFlags, env: NodeJS.ProcessEnv): BridgeSettings | undefined {
  if (!url) return undefined;
  // The value is not repeated, as it may hold a password.
  if (!/^(mqtt|ws)s?:\/\/[^/]/.test(url) || !URL.canParse(url))
    throw badSetting(
      '--mqtt-url must have the form mqtt://USER:PASSWORD@HOST:1883, or start with mqtts, ws or wss.',
    );
  const key = env.ADIT_MQTT_KEY?.trim();
  if (!key)
    throw badSetting(
      "--mqtt-url needs ADIT_MQTT_KEY: a device's key for the network that the broker serves.",
    );
  return { url, key };
}

function tlsFrom({ tlsCert, tlsKey }: ServeFlags): HttpSettings['tls'] {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined)
    throw badSetting('--tls-cert and --tls-key go together.');
  const [cert, key] = [tlsCert, tlsKey].map((path) => {
    try {
      return readFileSync(path);
    } catch (error) {
      throw fileError('read', path, error);
    }
  });
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    throw badSetting(
      `${tlsCert} and ${tlsKey} are not a certificate and its key in PEM: ${(error as Error).message}.`,
    );
  }
  return { cert, key };
}
