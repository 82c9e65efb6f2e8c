import ipaddr from 'ipaddr.js';

/** What failed attempts are counted under. One IPv6 subscriber has a whole /64 to choose addresses from. */
export function networkOf(ip = ''): string {
  if (!ipaddr.isValid(ip)) return 'unknown';
  const address = ipaddr.process(ip);
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(':') : address.toString();
}
