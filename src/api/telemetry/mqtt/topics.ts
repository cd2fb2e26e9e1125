// Adit's own MQTT topics. A vehicle's id is percent-encoded, so that `/`, `+` and `#` in it stay text.

export function instructionTopic(networkId: string, vehicleId: string): string {
  return `adit/v1/${networkId}/${encodeURIComponent(vehicleId)}/instruction`;
}

export function statusTopic(networkId: string): string {
  return `adit/v1/${networkId}/status`;
}

export function lightTopic(networkId: string, { node, toward }: { node: string; toward: string }): string {
  return `adit/v1/${networkId}/lights/${encodeURIComponent(node)}/${encodeURIComponent(toward)}`;
}

export function errorsTopic(networkId: string): string {
  return `adit/v1/${networkId}/errors`;
}

export function matchesFilter(filter: string, topic: string): boolean {
  const [wanted, levels] = [filter.split('/'), topic.split('/')];
  const isOpen = wanted.at(-1) === '#';
  const fixed = isOpen ? wanted.slice(0, -1) : wanted;
  const fits = isOpen ? fixed.length <= levels.length : fixed.length === levels.length;
  return fits && fixed.every((level, at) => level === '+' || level === levels[at]);
}
