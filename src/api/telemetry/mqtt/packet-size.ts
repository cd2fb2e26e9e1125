/**
 * Gives a function to show each chunk of an MQTT stream to. It returns false once a packet announces more than
 * `maxBytes`, which is before the packet has been buffered. The broker has no such limit of its own.
 */
export function packetSizeGuard(maxBytes: number): (chunk: Buffer) => boolean {
  let bodyLeft = 0;
  /** A packet's first byte, then its length: seven bits a byte, lowest first. */
  let header: number[] = [];
  return (chunk) => {
    for (let at = 0; at < chunk.length;) {
      const skipped = Math.min(bodyLeft, chunk.length - at);
      bodyLeft -= skipped;
      at += skipped;
      if (at === chunk.length) break;
      const byte = chunk[at++];
      header.push(byte);
      const length = header.slice(1).reduce((sum, part, index) => sum + (part & 0x7f) * 128 ** index, 0);
      if (length > maxBytes) return false;
      if (header.length > 1 && byte < 0x80) [bodyLeft, header] = [length, []];
    }
    return true;
  };
}
