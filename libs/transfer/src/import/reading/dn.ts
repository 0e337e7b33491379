/** The value of its first part: "Sales" of "CN=Sales,OU=Groups". */
export function nameInDn(dn: string): string {
  const value = /^[^=]*=((?:\\.|[^,\\])*)/s.exec(dn)?.[1] ?? dn;
  return value
    .replace(
      /((?:\\[\da-f]{2})+)|\\(.)/gi,
      (_all, bytes?: string, character?: string) =>
        character ?? Buffer.from(bytes?.replaceAll('\\', '') ?? '', 'hex').toString(),
    )
    .trim();
}

/** Two spellings of a DN may differ in case and spacing. */
export function keyOfDn(dn: string): string {
  return dn
    .toLowerCase()
    .replace(/ ?([,=+]) ?/g, '$1')
    .replace(/#'[01]*'b$/, '');
}
