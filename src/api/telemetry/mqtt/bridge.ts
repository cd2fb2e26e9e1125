// Adit as a client of a site's own broker. The broker decides who may publish; the key decides what Adit does with it.
import { randomBytes } from 'node:crypto';
import type { IClientOptions, MqttClient } from 'mqtt';
import { InputError } from '../../../model/fault';
import { AccessError, type Caller } from '../../../services/access/caller';
import type { Part } from '../../../services/core';
import type { Dependencies } from '../../../services/dependencies';
import type { BridgeHealth } from '../../../services/telemetry/telemetry';
import { reporterOf } from '../access';
import { instructionUpdateOf } from '../instruction-update';
import { Intake } from './intake';
import { startOutflow, type Outflow } from './outflow';
import { statusTopic } from './topics';
import { VDA_TOPIC_FILTERS } from './vda5050';

export interface BridgeSettings {
  /** It may hold the broker's user name and password, so only its host is logged. */
  url: string;
  /** A device's key for one network. */
  key: string;
}

/** A broker gives up on a silent client after one and a half times this, and then sends its will. */
const KEEPALIVE_SECONDS = 8;
const NO_CONNECTION = 'There is no connection.';

export class Bridge implements Part {
  private client?: MqttClient;
  private intake?: Intake;
  private release?: () => void;
  private stopOutflow?: () => void;
  private readonly broker: string;
  private readonly health: BridgeHealth = { outage: NO_CONNECTION, refusedFilters: [] };
  /** The topic of each vehicle that has been sent an instruction. */
  private readonly retained = new Map<string, string>();

  constructor(
    private readonly deps: Dependencies,
    private readonly settings: BridgeSettings,
  ) {
    this.broker = new URL(settings.url).host;
    deps.telemetry.bridge = this.health;
  }

  async start(): Promise<void> {
    try {
      const caller = await this.deps.gate.authenticate(this.settings.key);
      if (caller.networkId === undefined)
        throw InputError.of(
          'INVALID_SETTING',
          "ADIT_MQTT_KEY must be a device's key that is made for one network.",
        );
      const { networkId } = reporterOf(caller, undefined);
      this.release = this.deps.gate.holdSocket(caller, (reason) => void this.giveUp(reason));
      await this.connect(caller, networkId);
    } catch (error) {
      // A key that has lapsed since the last start must not keep the network from being dispatched.
      if (!(error instanceof AccessError)) throw error;
      await this.giveUp(error.message);
    }
  }

  async stop(): Promise<void> {
    this.release?.();
    this.intake?.stop();
    this.stopOutflow?.();
    // With no goodbye, so that the broker sends the will.
    await this.client?.endAsync(true);
  }

  private async giveUp(reason: string): Promise<void> {
    this.deps.log.error(
      { broker: this.broker, reason },
      'The MQTT broker is not used, as ADIT_MQTT_KEY is not in force',
    );
    this.health.outage = 'ADIT_MQTT_KEY is not in force.';
    this.stopOutflow?.();
    this.intake?.stop();
    // The broker would go on handing out the last permissions, with no one to withdraw them.
    for (const [vehicleId, topic] of this.retained) {
      this.client?.publish(
        topic,
        JSON.stringify(instructionUpdateOf({ vehicleId })),
        { retain: true },
        () => {},
      );
    }
    const will = this.client?.options.will;
    if (will) this.client?.publish(will.topic, will.payload, { retain: true }, () => {});
    await this.client?.endAsync(!this.client.connected);
  }

  private async connect(caller: Caller, networkId: string): Promise<void> {
    const { log } = this.deps;
    const { broker } = this;
    const { connect } = await import('mqtt');
    const clientId = `adit-${randomBytes(8).toString('hex')}`;
    const client = connect(this.settings.url, {
      clientId,
      keepalive: KEEPALIVE_SECONDS,
      will: lastWill(networkId),
      resubscribe: false,
      reconnectOnConnackError: true,
      queueQoSZero: false,
    });
    this.client = client;
    const intake = new Intake(this.deps, caller, networkId, (topic, message) => {
      client.publish(topic, JSON.stringify(message), () => {});
    });
    this.intake = intake;

    let lastTrouble: string | undefined;
    const report = ({ message, code }: { message: string; code?: unknown }): void => {
      const reason = message || String(code);
      if (reason !== lastTrouble) log.warn({ broker, reason }, 'Trouble with the MQTT broker; trying again');
      lastTrouble = reason;
    };
    client.on('message', (topic, payload) => void intake.take(topic, payload));
    client.on('error', report).on('offline', () => report({ message: NO_CONNECTION }));
    client.on('connect', () => {
      lastTrouble = undefined;
      this.serve(client, caller, networkId).then(
        () => log.info({ broker }, 'Connected to the MQTT broker'),
        report,
      );
    });
    client.on('close', () => {
      this.health.outage ??= NO_CONNECTION;
      this.stopOutflow?.();
      // They would be sent again after the gap, ahead of the current ones.
      for (const messageId of Object.keys(client.outgoing)) client.removeOutgoingMessage(Number(messageId));
    });
  }

  private async serve(client: MqttClient, { vehicleId }: Caller, networkId: string): Promise<void> {
    const { stream } = client;
    // The client then connects again, and all starts over.
    const hangUp = (): void => void stream.destroy();
    const refusedFilters: string[] = [];
    // One by one: a broker's rules may allow a site's version of the standard and no other.
    for (const filter of VDA_TOPIC_FILTERS) {
      await client.subscribeAsync(filter, { qos: 1 }).catch((error: unknown) => {
        if (!client.connected || stream.destroyed) throw error;
        refusedFilters.push(filter);
        this.deps.log.warn(
          { broker: this.broker, filter },
          'The MQTT broker refuses a filter; the others are used',
        );
        this.intake?.complain({
          topic: filter,
          code: 'FORBIDDEN',
          message: 'The broker does not let Adit subscribe to this.',
        });
      });
    }
    if (stream.destroyed || client.disconnecting) return;
    Object.assign(this.health, { outage: undefined, refusedFilters });
    const publish: Outflow['publish'] = (topic, message, options) => {
      if ('instruction' in message && 'vehicleId' in message)
        this.retained.set(String(message.vehicleId), topic);
      return client.publishAsync(topic, JSON.stringify(message), { qos: 1, retain: !options?.expires });
    };
    this.stopOutflow = startOutflow(this.deps, { networkId, vehicleId, publish, hangUp });
  }
}

/** What the broker tells cabs, in place of the status, once Adit is gone. */
function lastWill(networkId: string): NonNullable<IClientOptions['will']> {
  const payload = Buffer.from(JSON.stringify({ networkId, state: 'offline' }));
  return { topic: statusTopic(networkId), payload, qos: 1, retain: true };
}
