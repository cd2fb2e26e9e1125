import type { Logger } from 'pino';
import type { Part } from '../../services/core';

/** Stops what was started, last first. */
export class Lifetime {
  private readonly started: Part[] = [];
  private stopping?: Promise<void>;

  constructor(private readonly log: Logger) {}

  /** Runs `start`. If that fails, all that it had started is stopped again. */
  static async begin<Result>(
    log: Logger,
    start: (lifetime: Lifetime) => Promise<Result>,
  ): Promise<Result & Running> {
    const lifetime = new Lifetime(log);
    try {
      return { ...(await start(lifetime)), stop: () => lifetime.stop() };
    } catch (error) {
      await lifetime.stop();
      throw error;
    }
  }

  async add(part: Part): Promise<void> {
    await part.start?.();
    this.started.push(part);
  }

  private stop(): Promise<void> {
    return (this.stopping ??= (async () => {
      for (const part of this.started.reverse()) {
        try {
          await part.stop();
        } catch (error) {
          this.log.error({ err: error }, 'A part did not stop in order');
        }
      }
    })());
  }
}

export interface Running {
  stop: () => Promise<void>;
}

/** All that was acknowledged is already stored, so leaving a part that hangs loses nothing. */
const STOP_DEADLINE_MS = 8000;

/** Runs what `start` gives until SIGINT or SIGTERM, and then ends the process. */
export async function runUntilSignal(log: Logger, start: () => Promise<Running>): Promise<void> {
  // Ctrl-C under `npm start` arrives twice, from the terminal and from npm, so a second signal changes nothing.
  const signalled = new Promise<string>((resolve) => {
    process.on('SIGINT', resolve).on('SIGTERM', resolve);
    if (isUnderNpmStart()) onOrphaned(() => resolve('npm has ended'));
  });
  void signalled.then((signal) => {
    log.info({ signal }, 'Stopping');
    setTimeout(() => {
      log.warn('Stopping took too long; ending now');
      process.exit();
    }, STOP_DEADLINE_MS);
  });
  // One forgotten promise is no reason to leave a site without dispatch.
  process.on('unhandledRejection', (error) => log.error({ err: error }, 'A background task failed'));
  const running = await start();
  await signalled;
  await running.stop();
  process.exit();
}

export function isUnderNpmStart(): boolean {
  return process.env.npm_lifecycle_event === 'start';
}

/** npm passes a SIGTERM on to the shell that it started, and a shell may die of it without passing it on. */
function onOrphaned(listener: () => void): void {
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && listener(), 250).unref();
}
