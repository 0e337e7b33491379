import { type AccessChange, type Change, examplesOf, type Plan } from '../model/plan.js';

type Value = Change['changes'][string]['to'];

const SIGNS = { create: '+', update: '~', delete: '-' };
const MEMBERS_SHOWN = 10;
/** A longer name does not push the other rows to the right. */
const MAX_COLUMN = 40;

/** What is shown of a new item: the access that it can give later, to people whom no count has yet. */
const GIVES_ACCESS: Record<Change['type'], string[]> = {
  role: ['permissions', 'includes', 'approvers', 'provisioned'],
  application: ['serviceUser'],
  provider: [
    'issuer',
    'domains',
    'organization',
    'createUsers',
    'roles',
    'groupRoles',
    'trustsSecondFactor',
  ],
};

/** The plan for people, line by line. */
export function planLines({ changes, access }: Plan): string[] {
  if (changes.length === 0) return ['Nothing changes.'];
  const rows = access.length > 0 ? accessLines(access) : ['No present user gains or loses access.'];
  // Control characters would steer the terminal, and the others could turn a line around.
  return [...changes.flatMap(changeLines), '', ...rows].map((line) =>
    line.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '\uFFFD'),
  );
}

function changeLines({ action, type, name, changes }: Change): string[] {
  const fields = Object.entries(changes).filter(([field, { to }]) =>
    action === 'create'
      ? GIVES_ACCESS[type].includes(field) && String(to || '')
      : action === 'update',
  );
  return [
    `${SIGNS[action]} ${type} ${name}`,
    ...fields.map(([field, { from, to }]) => `    ${field}: ${difference(field, from, to)}`),
  ];
}

function difference(field: string, from: Value, to: Value): string {
  if (field === 'clientSecret') return 'replaced';
  if (!Array.isArray(from) && !Array.isArray(to)) return `${shown(from)} -> ${shown(to)}`;
  const before = new Set(Array.isArray(from) ? from : []);
  const after = new Set(Array.isArray(to) ? to : []);
  const limit = field === 'members' ? MEMBERS_SHOWN : Infinity;
  const only = (sign: string, these: Set<string>, others: Set<string>): string[] => {
    const names = [...these].filter((name) => !others.has(name));
    return names.length > 0 ? [`${sign} ${some(names.slice(0, limit), names.length)}`] : [];
  };
  return [...only('+', after, before), ...only('-', before, after)].join('  ') || 'in a new order';
}

function shown(value: Value): string {
  return value === null ? 'none' : JSON.stringify(value);
}

function accessLines(access: AccessChange[]): string[] {
  const rows = access.flatMap((change) => {
    const { name, gained, lost } = change;
    const { losers, gainers } = examplesOf(change);
    return [
      { name, sign: '-', count: lost, names: losers },
      { name, sign: '+', count: gained, names: gainers },
    ].filter(({ count }) => count > 0);
  });
  const widest = (texts: string[]): number =>
    texts.reduce((width, text) => Math.max(width, Math.min(text.length, MAX_COLUMN)), 0);
  const nameWidth = widest(rows.map(({ name }) => name));
  const countWidth = widest(rows.map(({ count }) => String(count)));
  return rows.map(
    ({ name, sign, count, names }) =>
      `${name.padEnd(nameWidth)}   ${sign}${String(count).padEnd(countWidth)}  ${some(names, count)}`,
  );
}

function some(names: string[], total: number): string {
  const more = total - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
