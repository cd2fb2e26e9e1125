import { Option, type Command } from 'commander';
import { DEFAULT_KEEP_POSITIONS_DAYS } from '../services/telemetry/retention';
import { dataDirOption, runsOption, wholeNumber, type ServeFlags } from './server/flags';
import { putEventLoopFirst } from './server/helper-threads';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run the server: the dashboard, GraphQL and telemetry on one port')
    .addOption(
      new Option('--port <number>', 'the port; 0 takes a free one')
        .env('ADIT_PORT')
        .argParser(wholeNumber(0, 65_535))
        .default(4000),
    )
    .addOption(
      new Option('--host <address>', 'the address to listen on; 0.0.0.0 for all')
        .env('ADIT_HOST')
        .default('127.0.0.1'),
    )
    .addOption(dataDirOption())
    .addOption(
      new Option('--allow-origin <origins...>', 'other sites whose pages may use the API').env(
        'ADIT_ALLOW_ORIGIN',
      ),
    )
    .addOption(
      new Option('--tls-cert <file>', 'serve HTTPS with this PEM certificate chain').env('ADIT_TLS_CERT'),
    )
    .addOption(new Option('--tls-key <file>', "the certificate's private key").env('ADIT_TLS_KEY'))
    .addOption(runsOption(0))
    .addOption(
      new Option('--keep-positions-days <days>', 'how long positions are kept; conflicts are kept for good')
        .env('ADIT_KEEP_POSITIONS_DAYS')
        .argParser(wholeNumber(1, 3650))
        .default(DEFAULT_KEEP_POSITIONS_DAYS),
    )
    .addOption(
      new Option('--mqtt-port <number>', 'start an MQTT broker for vehicles on this port, usually 1883')
        .env('ADIT_MQTT_PORT')
        .argParser(wholeNumber(0, 65_535)),
    )
    .addOption(
      new Option('--mqtt-url <url>', 'use this outside MQTT broker, with the key in ADIT_MQTT_KEY').env(
        'ADIT_MQTT_URL',
      ),
    )
    .option('--no-examples', 'leave a new database empty')
    .action(serve);
}

async function serve(flags: ServeFlags): Promise<void> {
  putEventLoopFirst();
  const { serverSettings } = await import('./server/settings.js');
  const { createLog } = await import('./server/log.js');
  const { isUnderNpmStart, runUntilSignal } = await import('./server/lifetime.js');
  const { welcome } = await import('./server/welcome.js');
  const settings = serverSettings(flags, process.env);
  const log = createLog(process.env);
  await runUntilSignal(log, async () => {
    const { startServer } = await import('./server/server.js');
    const server = await startServer(settings, log);
    log.info({ url: server.url }, 'Ready');
    console.log(welcome(server, settings, process.stdout.isTTY || isUnderNpmStart()));
    return server;
  });
}
