/** OAuth allows an error's description only these characters. */
export function describable(text: string): string {
  return text.replaceAll(/[^ !#-[\]-~]/g, '?');
}
