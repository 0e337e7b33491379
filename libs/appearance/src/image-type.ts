import { Refusal } from '@rolebook/directory';

const SIGNATURES: Record<string, RegExp> = {
  'image/png': /^89504e470d0a1a0a/,
  'image/jpeg': /^ffd8ff/,
  'image/webp': /^52494646.{8}57454250/,
};
const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

/** The media type that the bytes show, whatever the request claimed. */
export async function imageTypeOf(bytes: Buffer): Promise<string> {
  const start = bytes.toString('hex', 0, 12);
  const [type] = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start)) ?? [];
  if (type) return type;
  if (await isSvg(bytes.toString())) return 'image/svg+xml';
  throw Refusal.invalid('file', { code: 'unsupported-image' });
}

/** Only the root counts. Drawing programs write entities that this parser does not follow. */
async function isSvg(text: string): Promise<boolean> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  let isRootSvg: boolean | undefined;
  parser.on('error', () => undefined);
  parser.on('opentag', ({ name }) => (isRootSvg ??= /^(?:\w+:)?svg$/.test(name)));
  parser.write(text);
  return isRootSvg === true && text.includes(SVG_NAMESPACE);
}
