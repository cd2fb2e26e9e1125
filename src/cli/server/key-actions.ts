import { AuditLog } from '../../services/access/audit-log';
import { createKey, keyOf, revokeKey, type Key } from '../../services/access/keys';
import type { Core } from '../../services/core';
import { joinEmbeddedPostgres } from '../../store/embedded/embedded-postgres';
import { printJson, table } from '../output';
import { openCore, requireData } from './core';
import type { CreateKeyFlags, KeysFlags } from './flags';
import { Lifetime } from './lifetime';
import { createLog } from './log';
import { coreSettings } from './settings';

const COMMAND_LINE = { name: 'command line' };

export async function create(name: string, flags: CreateKeyFlags): Promise<void> {
  const input = {
    name,
    role: flags.role,
    networkId: flags.network,
    vehicleId: flags.vehicle,
    expiresAt: flags.expires,
  };
  const { key, secret } = await withCore(flags, (core) =>
    new AuditLog(core).record(COMMAND_LINE, 'createKey', input, () => createKey(core, input)),
  );
  if (flags.json) return printJson({ ...key, secret });
  console.error(
    `Made the ${key.role} key "${key.name}", with the id ${key.id}. Its secret can't be shown again:`,
  );
  console.log(secret);
}

export async function list(flags: KeysFlags): Promise<void> {
  const rows = await withCore(flags, ({ store }) => store.prisma.apiKey.findMany({ orderBy: { id: 'asc' } }));
  const keys = rows.map(keyOf);
  if (flags.json) return printJson({ keys });
  const lines = keys.map((key) => [
    key.id,
    key.name,
    key.role,
    key.networkId ?? '',
    key.vehicleId ?? '',
    stateOf(key),
  ]);
  console.log(
    keys.length > 0
      ? table(['id', 'name', 'role', 'network', 'vehicle', 'state'], lines)
      : 'No key has been made.',
  );
}

export async function revoke(keyId: string, flags: KeysFlags): Promise<void> {
  const { key } = await withCore(flags, (core) =>
    new AuditLog(core).record(COMMAND_LINE, 'revokeKey', { keyId }, async () => ({
      key: await revokeKey(core, keyId),
    })),
  );
  if (flags.json) printJson(key);
  else console.log(`Revoked the key "${key.name}".`);
}

function stateOf({ revokedAt, expiresAt }: Key): string {
  if (revokedAt) return `revoked ${revokedAt.toISOString()}`;
  if (!expiresAt) return 'in force';
  return `${expiresAt.getTime() > Date.now() ? 'expires' : 'expired'} ${expiresAt.toISOString()}`;
}

async function withCore<Result>(flags: KeysFlags, work: (core: Core) => Promise<Result>): Promise<Result> {
  const settings = coreSettings(flags, process.env);
  // A key in a new database would open no server.
  requireData(settings);
  const log = createLog(process.env);
  const { result, stop } = await Lifetime.begin(log, async (lifetime) => ({
    result: await work(await openCore(lifetime, settings, log, joinEmbeddedPostgres)),
  }));
  await stop();
  return result;
}
