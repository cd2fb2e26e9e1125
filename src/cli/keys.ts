import { InvalidArgumentError, Option, type Command } from 'commander';
import { z } from 'zod';
import { ROLES } from '../services/access/caller';
import { dataDirOption, type CreateKeyFlags, type KeysFlags } from './server/flags';

export function addKeysCommand(program: Command): void {
  const keys = program
    .command('keys')
    .description('make, list and revoke keys, with the server running or not');
  const subcommand = (name: string, description: string): Command =>
    keys
      .command(name)
      .description(description)
      .addOption(dataDirOption())
      .option('--json', 'print one JSON document');
  const actions = (): Promise<typeof import('./server/key-actions.js')> => import('./server/key-actions.js');

  subcommand('create', 'make a key, and print its secret this once')
    .argument('<name>', 'who or what gets the key')
    .addOption(new Option('--role <role>', 'what it may do').choices(ROLES).makeOptionMandatory())
    .option('--network <id>', "bind a device's key to this network")
    .option('--vehicle <id>', "bind a device's key to this vehicle")
    .option('--expires <when>', 'a time such as 2027-01-31T18:00:00Z, or a span such as 12h or 90d', expiryOf)
    .action(async (name: string, flags: CreateKeyFlags) => (await actions()).create(name, flags));
  subcommand('list', 'list the keys, without their secrets').action(async (flags: KeysFlags) =>
    (await actions()).list(flags),
  );
  subcommand('revoke', 'revoke a key, and close its sockets on every server')
    .argument('<id>', 'its id, from `adit keys list`')
    .action(async (id: string, flags: KeysFlags) => (await actions()).revoke(id, flags));
}

const HOUR_MS = 3_600_000;

function expiryOf(text: string): Date {
  const [, count, unit] = /^(\d{1,5})([hd])$/.exec(text) ?? [];
  if (count) return new Date(Date.now() + Number(count) * (unit === 'd' ? 24 : 1) * HOUR_MS);
  if (z.iso.datetime({ offset: true }).safeParse(text).success) return new Date(text);
  throw new InvalidArgumentError(
    'It must be a time with its offset, such as 2027-01-31T18:00:00Z, or a span such as 12h or 90d.',
  );
}
