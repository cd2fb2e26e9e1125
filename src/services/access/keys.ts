import { createHash, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { InputError } from '../../model/fault';
import { idShape, parseShape, record } from '../../model/shape';
import { Topic } from '../../store/events';
import type { ApiKey, Role as StoredRole } from '../../store/generated/client';
import { newestFirst, type Listing } from '../../store/listing';
import { lockNetwork } from '../../store/networks';
import type { Database } from '../../store/store';
import type { Core } from '../core';
import { ROLES, type Role } from './caller';

/** Keyed by the key's id. */
export const keyChanged = new Topic('key-created');
export const keyRevoked = new Topic('key-revoked');

export interface Key extends Omit<ApiKey, 'hash' | 'role' | 'isSignIn'> {
  role: Role;
}

export const SECRET_PATTERN = /adit_[\w-]{43}/g;

export function newSecret(): string {
  return `adit_${randomBytes(32).toString('base64url')}`;
}

/** A secret is 256 random bits, so a slow hash would add nothing. */
export function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export function keyOf({
  id,
  name,
  role,
  networkId,
  vehicleId,
  createdAt,
  expiresAt,
  revokedAt,
}: ApiKey): Key {
  return {
    id,
    name,
    role: role.toLowerCase() as Role,
    networkId,
    vehicleId,
    createdAt,
    expiresAt,
    revokedAt,
  };
}

export function listKeys({ prisma }: Database): Listing<Key> {
  return newestFirst(
    async (query) => (await prisma.apiKey.findMany(query)).map(keyOf),
    () => prisma.apiKey.count(),
  );
}

const newKeyShape = record({
  name: idShape,
  role: z.enum(ROLES),
  networkId: idShape.optional(),
  vehicleId: idShape.optional(),
  expiresAt: z.date().optional(),
});

/** The secret is given this once. */
export async function createKey(
  { store }: Core,
  input: unknown,
  { isSignIn = false } = {},
): Promise<{ key: Key; secret: string }> {
  const { role, ...fields } = parseShape(newKeyShape, input);
  const bound = (['networkId', 'vehicleId'] as const).find((field) => fields[field] !== undefined);
  if (bound && role !== 'device')
    throw InputError.of('INVALID_VALUE', "Only a device's key can be bound to a network or a vehicle.", [
      bound,
    ]);
  if (fields.expiresAt && fields.expiresAt.getTime() <= Date.now())
    throw InputError.of('INVALID_VALUE', 'The key would already have expired.', ['expiresAt']);

  const secret = newSecret();
  return store.transaction(async (transaction) => {
    if (fields.networkId !== undefined) await lockNetwork(transaction, fields.networkId);
    const row = await transaction.prisma.apiKey.create({
      data: { ...fields, role: role.toUpperCase() as StoredRole, hash: hashOf(secret), isSignIn },
    });
    transaction.publish(keyChanged, row.id, undefined);
    return { key: keyOf(row), secret };
  });
}

const EXPIRED_SIGN_IN_DAYS = 7;

/** Each sign-in makes a key, and these would soon bury the ones that people made. The audit log keeps their names. */
export async function removeOldSignIns({ store }: Core): Promise<void> {
  const expiresAt = { lt: new Date(Date.now() - EXPIRED_SIGN_IN_DAYS * 86_400_000) };
  await store.prisma.apiKey.deleteMany({ where: { isSignIn: true, expiresAt } });
}

export function revokeKey({ store }: Core, id: string): Promise<Key> {
  return store.transaction(async ({ prisma, publish }) => {
    await prisma.apiKey.updateMany({ where: { id, revokedAt: null }, data: { revokedAt: new Date() } });
    const row = await prisma.apiKey.findUnique({ where: { id } });
    // The id is not repeated, in case a secret was given in its place.
    if (!row) throw InputError.of('NOT_FOUND', 'There is no key with this id.', ['keyId']);
    publish(keyRevoked, id, undefined);
    return keyOf(row);
  });
}
