const LOOPBACK_PORT = /^(http:\/\/(?:127\.0\.0\.1|\[::1\]))(?::\d{1,5})?(?=[/?]|$)/;

/**
 * Whether `uri` is exactly one of those registered. A public client on the person's own machine
 * listens on whichever port is free, so there the port of a loopback address may differ (RFC 8252).
 */
export function isRegistered(
  uri: string,
  registered: readonly string[],
  isPublic: boolean,
): boolean {
  if (registered.includes(uri)) return true;
  return isPublic && URL.canParse(uri) && registered.map(withoutPort).includes(withoutPort(uri));
}

/** An empty path counts as `/`, as it does in every browser. */
function withoutPort(uri: string): string {
  const [authority, origin] = LOOPBACK_PORT.exec(uri) ?? [];
  return authority ? `${origin}/${uri.slice(authority.length).replace(/^\//, '')}` : uri;
}
