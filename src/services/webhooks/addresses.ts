// Where a webhook may lead. Whoever can make one should not thereby reach what only the server can.
import { lookup, type LookupAddress } from 'node:dns';
import { BlockList, isIP, type LookupFunction } from 'node:net';
import { InputError } from '../../model/fault';

export const ALLOW_PRIVATE_VARIABLE = 'ADIT_WEBHOOKS_ALLOW_PRIVATE';

/** This machine, private and shared networks, link-local, multicast and reserved, and IPv6 that wraps IPv4. */
const PRIVATE_RANGES = [
  ...['0.0.0.0/8', '10.0.0.0/8', '100.64.0.0/10', '127.0.0.0/8', '169.254.0.0/16', '172.16.0.0/12'],
  ...['192.0.0.0/24', '192.168.0.0/16', '198.18.0.0/15', '224.0.0.0/3'],
  ...['::/96', '64:ff9b::/32', '2001::/32', '2002::/16', 'fc00::/7', 'fe80::/9', 'ff00::/8'],
];

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 4 ? 'ipv4' : 'ipv6');

const privateAddresses = new BlockList();
for (const [address, bits] of PRIVATE_RANGES.map((range) => range.split('/')))
  privateAddresses.addSubnet(address, Number(bits), familyOf(address));

function refusal(host: string): InputError {
  const message = `${host} is a private or link-local address. To send webhooks there, set ${ALLOW_PRIVATE_VARIABLE}=true.`;
  return InputError.of('PRIVATE_ADDRESS', message, ['url']);
}

/** Judges what the URL itself shows. The addresses of a name are judged by `lookUpPublic`, at each connection. */
export function refusePrivateUrl({ hostname }: URL): void {
  const host = hostname.replace(/^\[|\]$/g, '');
  if (isIP(host) ? privateAddresses.check(host, familyOf(host)) : /(^|\.)localhost\.?$/.test(host))
    throw refusal(host);
}

/** The connection goes to the very addresses that were judged, whatever the name leads to a moment later. */
export const lookUpPublic: LookupFunction = (host, options, done) =>
  lookup(host, { ...options, all: true }, (error, found: LookupAddress[]) => {
    const barred = found?.find(({ address }) => privateAddresses.check(address, familyOf(address)));
    if (error || barred) done(error ?? refusal(barred!.address), []);
    else if (options.all) done(null, found);
    else done(null, found[0].address, found[0].family);
  });
