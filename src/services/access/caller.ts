// Who is calling, and what they may do. Every way in uses these checks.

export const ROLES = ['viewer', 'controller', 'administrator', 'device'] as const;
export type Role = (typeof ROLES)[number];

export interface Caller {
  /** Absent for the administrator's key that the server was started with. */
  keyId?: string;
  name: string;
  role: Role;
  /** Only a device's key can be bound to a network or a vehicle. */
  networkId?: string;
  vehicleId?: string;
  expiresAt?: Date;
}

const HTTP_STATUS = { UNAUTHENTICATED: 401, FORBIDDEN: 403, RATE_LIMITED: 429 };

/** A refusal because of who is asking, not of what they sent. */
export class AccessError extends Error {
  readonly httpStatus: number;

  constructor(
    readonly code: keyof typeof HTTP_STATUS,
    message: string,
  ) {
    super(message);
    this.name = 'AccessError';
    this.httpStatus = HTTP_STATUS[code];
  }
}

/** A controller may do all that a viewer may, and an administrator all that a controller may. A device stands apart. */
const ACTS_AS: Record<Role, Role[]> = {
  viewer: ['viewer'],
  controller: ['viewer', 'controller'],
  administrator: ['viewer', 'controller', 'administrator'],
  device: ['device'],
};

export function hasRole({ role }: Pick<Caller, 'role'>, allowed: readonly Role[]): boolean {
  return ACTS_AS[role].some((actedAs) => allowed.includes(actedAs));
}

export function requireRole(caller: Caller, allowed: readonly Role[], action: string): void {
  if (!hasRole(caller, allowed))
    throw new AccessError('FORBIDDEN', `A key with the role ${caller.role} may not use ${action}.`);
}

export interface Scope {
  networkId: string;
  /** Left out, only the network is checked. */
  vehicleId?: string;
}

export function isInScope(caller: Caller, { networkId, vehicleId }: Scope): boolean {
  const isOwnVehicle = vehicleId === undefined || (caller.vehicleId ?? vehicleId) === vehicleId;
  return (caller.networkId ?? networkId) === networkId && isOwnVehicle;
}

export function requireScope(caller: Caller, scope: Scope): void {
  if (isInScope(caller, scope)) return;
  const isOwnNetwork = isInScope(caller, { networkId: scope.networkId });
  const bound = isOwnNetwork ? `vehicle "${caller.vehicleId}"` : 'another network';
  throw new AccessError('FORBIDDEN', `This key is only for ${bound}.`);
}
