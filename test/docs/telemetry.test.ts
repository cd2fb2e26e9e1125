import { runExamples } from '../support/doc-examples';
import { startServerWithBroker } from '../support/mqtt';

let server: Awaited<ReturnType<typeof startServerWithBroker>>;
beforeAll(async () => {
  server = await startServerWithBroker();
  process.env.BROKER_URL = server.mqttUrl;
});

test.each(['docs/telemetry.md', 'docs/history.md'])('the examples of %s run as shown', (page) =>
  runExamples(page, server),
);
