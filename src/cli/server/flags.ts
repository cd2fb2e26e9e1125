import { InvalidArgumentError, Option } from 'commander';
import type { Role } from '../../services/access/caller';

export interface DataFlags {
  dataDir: string;
}

export interface BackupFlags extends DataFlags {
  json?: boolean;
}

export interface RestoreFlags extends BackupFlags {
  replace?: boolean;
}

export interface KeysFlags extends DataFlags {
  json?: boolean;
}

export interface CreateKeyFlags extends KeysFlags {
  role: Role;
  network?: string;
  vehicle?: string;
  expires?: Date;
}

export interface ServeFlags extends DataFlags {
  host: string;
  port: number;
  allowOrigin?: string[];
  tlsCert?: string;
  tlsKey?: string;
  runs: number;
  examples: boolean;
  keepPositionsDays?: number;
  mqttPort?: number;
  mqttUrl?: string;
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export function dataDirOption(): Option {
  return new Option('--data-dir <folder>', 'where the embedded Postgres keeps its data')
    .env('ADIT_DATA_DIR')
    .default('.adit');
}

export function runsOption(least: number): Option {
  return new Option('--runs <count>', 'how many runs this process solves at once')
    .env('ADIT_RUNS')
    .argParser(wholeNumber(least, 64))
    .default(2);
}
