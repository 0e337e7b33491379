/** Where a browser begins to sign in at this provider. Its other routes are below that path. */
export function loginPathOf(name: string): string {
  return `/login/providers/${name}`;
}

export function callbackUriOf(base: string, name: string): string {
  return `${base}${loginPathOf(name)}/callback`;
}
