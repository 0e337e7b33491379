// Turns any colour into accents that can be read in both themes.

type Rgb = readonly number[];

/** WCAG's least contrast for text, with a margin for rounding. */
const CONTRAST = 4.6;
const BLACK = [0, 0, 0];
const WHITE = [255, 255, 255];
/** `--surface` and `--sunken` of `base.css`. */
const LIGHT = { surface: WHITE, sunken: rgbOf('eef2f2') };
const DARK = { surface: rgbOf('171f23'), sunken: rgbOf('212b30') };

/** Takes six hex digits. The sheet replaces the accents of `base.css`. */
export function accentSheet(hex: string): string {
  const color = rgbOf(hex);
  return `:root { ${accents(color, LIGHT, BLACK)} }
@media (prefers-color-scheme: dark) { :root { ${accents(color, DARK, WHITE)} } }
`;
}

/** Moves the colour towards `extreme` only as far as its text needs. */
function accents(color: Rgb, { surface, sunken }: typeof DARK, extreme: Rgb): string {
  const soft = mix(surface, color, 0.12);
  let accent = color;
  for (
    let share = 0;
    [sunken, soft].some((ground) => contrast(accent, ground) < CONTRAST);
    share += 0.01
  )
    accent = mix(color, extreme, share);
  return `--accent: ${cssOf(accent)}; --on-accent: ${cssOf(surface)}; --accent-soft: ${cssOf(soft)};`;
}

function mix(from: Rgb, to: Rgb, share: number): Rgb {
  return from.map((channel, n) => Math.round(channel + ((to[n] ?? 0) - channel) * share));
}

function contrast(a: Rgb, b: Rgb): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

function luminance(color: Rgb): number {
  const [r = 0, g = 0, b = 0] = color
    .map((channel) => channel / 255)
    .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

function rgbOf(hex: string): Rgb {
  return [...Buffer.from(hex, 'hex')];
}

function cssOf(color: Rgb): string {
  return `#${Buffer.from(color).toString('hex')}`;
}
