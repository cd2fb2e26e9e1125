import { Bridge } from '../../api/telemetry/mqtt/bridge';
import { EmbeddedBroker } from '../../api/telemetry/mqtt/embedded-broker';
import type { Part } from '../../services/core';
import type { Dependencies } from '../../services/dependencies';
import type { ServerSettings } from './settings';

export function mqttParts(deps: Dependencies, { host, tls, mqttPort, mqttBridge }: ServerSettings): Part[] {
  return [
    ...(mqttPort === undefined ? [] : [new EmbeddedBroker(deps, { host, tls, port: mqttPort })]),
    ...(mqttBridge ? [new Bridge(deps, mqttBridge)] : []),
  ];
}
