// A plain MQTT broker, to stand for a site's own: node mqtt-broker.mjs PORT REFUSED_FILTERS_START.
// It prints its port, and ends with its input.
import { createServer } from 'node:net';
import { Aedes } from 'aedes';

const broker = await Aedes.createBroker({
  authenticate: (_client, _username, password, done) => done(null, String(password) === 'broker-password'),
  authorizeSubscribe: (_client, subscription, done) =>
    done(null, subscription.topic.startsWith(process.argv[3]) ? null : subscription),
});
const server = createServer(broker.handle).listen(Number(process.argv[2]), '127.0.0.1', () =>
  console.log(server.address().port),
);
process.stdin.on('end', () => process.exit()).resume();
