// Which addresses a crawler may connect to. A stranger's link must not lead it into the network that it runs in.
import ipaddr from 'ipaddr.js';

/** All IPv6 addresses that are routed on the Internet lie here. */
const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3');
const NAT64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96');
const LOCAL_NAME = /^[^.]*$|\.(?:localhost|local|localdomain|internal|lan|home\.arpa)$/;

/** What kind of address this is, such as "loopback"; nothing if it is public. */
function specialKind(address: string): string | undefined {
  if (!ipaddr.isValid(address)) return 'malformed';
  const parsed = ipaddr.process(address);
  if (parsed instanceof ipaddr.IPv6) {
    // A network without IPv4 reaches IPv4 sites so, and the last four bytes are the real address.
    if (parsed.match(NAT64)) return specialKind(parsed.toByteArray().slice(12).join('.'));
    if (parsed.range() === 'unicast' && !parsed.match(GLOBAL_IPV6)) return 'reserved';
  }
  const range = parsed.range();
  return range === 'unicast' ? undefined : range.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export const bareHost = (url: URL): string => url.hostname.replace(/^\[|\]$|\.+$/g, '');

/** Why a URL is refused on its spelling alone, before any look-up. The URL parser has made every form of address plain. */
export function refusalOf(url: URL): string | undefined {
  const host = bareHost(url);
  if (!ipaddr.isValid(host)) return LOCAL_NAME.test(host) ? `${host} is a local name` : undefined;
  const kind = specialKind(host);
  return kind && `${host} is not a public address (${kind})`;
}

/** Why a name with these addresses is refused. One that is not public is enough. */
export function refusalAfterLookup(host: string, found: readonly { address: string }[]): string | undefined {
  const special = found.find(({ address }) => specialKind(address) !== undefined)?.address;
  return special && `${host} is at ${special}, which is not a public address (${specialKind(special)})`;
}
