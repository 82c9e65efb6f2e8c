import { lookup } from 'node:dns';
import type { LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3');

export const PRIVATE_TARGET = 'is a private, loopback or link-local address; see WEBHOOK_ALLOW_PRIVATE';

/** Only ordinary internet addresses pass. IPv6 forms that wrap an IPv4 address do not get round it. */
export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = ipaddr.process(text);
  return address.range() === 'unicast' && (!(address instanceof ipaddr.IPv6) || address.match(GLOBAL_IPV6));
}

/** Whether a URL's host is itself an address, and not a public one. Such a host is never looked up. */
export function hasPrivateAddress(url: string): boolean {
  const host = new URL(url).hostname.replace(/^\[|\]$/g, '');
  return ipaddr.isValid(host) && !isPublicAddress(host);
}

/** The socket connects to just what this returns, so a name cannot change its address after the check. */
export const lookUpPublicOnly: LookupFunction = (hostname, options, callback) => {
  lookup(hostname, { ...options, all: true }, (error, addresses) => {
    const [first] = addresses ?? [];
    if (error || !first) return callback(error, '');
    if (!addresses.every(({ address }) => isPublicAddress(address)))
      return callback(new Error(`${hostname} ${PRIVATE_TARGET}`), '');
    return options.all ? callback(null, addresses) : callback(null, first.address, first.family);
  });
};
