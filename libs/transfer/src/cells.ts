// How values are spelled in a cell. The export writes these spellings and the import reads them.
import { instant, formatIso, userFields } from '@rolebook/directory';

/** Matches a formula also after apostrophes, so that a value which starts with one comes back whole. */
const FORMULA = /^'*[=+\-@＝＋－＠]/;
const SCIENTIFIC = /^'*\d(?:[.,]\d+)?e\+\d+$/i;
const UNTIL = /^(.*?) ?\(until ([^()]*)\)$/s;
const NO_END = 'further notice';

export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/**
 * Removes the apostrophe that guards a formula. It also unwraps `="0044"`, which other programs
 * write to keep leading zeros.
 */
export function unguardFormula(cell: string): string {
  if (cell.startsWith("'") && FORMULA.test(cell)) return cell.slice(1);
  return /^="(\+?[\d ]+)"$/.exec(cell)?.[1] ?? cell;
}

/** Marks a mobile that really is `1E+5`, to tell it from one that a spreadsheet has rounded. */
export function guardMobile(text: string): string {
  return SCIENTIFIC.test(text) ? `'${text}` : text;
}

/** Undefined if a spreadsheet has rounded the number. */
export function unguardMobile(cell: string): string | undefined {
  if (!SCIENTIFIC.test(cell)) return cell;
  return cell.startsWith("'") ? cell.slice(1) : undefined;
}

export type AttributeColumn = `attributes.${string}`;

export function attributeColumn(name: string): AttributeColumn {
  return `attributes.${name}`;
}

/** Undefined unless the text is `attributes.` and a name that an attribute may have. */
export function readAttributeColumn(text: string): AttributeColumn | undefined {
  const name = /^attributes\.(.+)$/i.exec(text.trim())?.[1];
  return name && userFields.attributes.safeParse({ [name]: null }).success
    ? attributeColumn(name)
    : undefined;
}

export interface NamedGrant {
  name: string;
  expiresAt: number | null;
}

/** The end stands beside the name, so that dropping a column cannot make a grant permanent. */
export function spellGrant({ name, expiresAt }: NamedGrant): string {
  if (expiresAt !== null) return `${name} (until ${formatIso(expiresAt)})`;
  // A cell that ends in a bracket could pass for a database's array.
  return UNTIL.test(name) || /[}\]]$/.test(name) ? `${name} (until ${NO_END})` : name;
}

/** Undefined if the grant has an end that is no time. */
export function readGrant(text: string): NamedGrant | undefined {
  const [, name = text, end = NO_END] = UNTIL.exec(text) ?? [];
  const expiresAt = end === NO_END ? null : instant.safeParse(end).data;
  return expiresAt === undefined ? undefined : { name, expiresAt };
}
