// To renew docs/products.md: UPDATE_DOCS=1 npm test -- --testPathPatterns test/products
import { readFileSync, writeFileSync } from 'node:fs';
import {
  clientSettings,
  SECRET_PLACEHOLDER,
} from '../apps/server/src/applications/oidc/client-settings.js';
import { loadProducts } from '../libs/applications/src/registry/products/load-products.js';

const PAGE = 'docs/products.md';
const ISSUER = 'https://id.example.com';
const INTRODUCTION = `<!-- Made from libs/applications/src/registry/products. test/products.spec.ts says how to renew it. -->

# Products

Rolebook knows how to set up these products. Open **Applications**, press **Add application**, choose the
product and enter its address. Rolebook registers the URIs below, and shows the steps with your own
addresses and client secret in them. For other software, see [Applications](applications.md).

In these examples Rolebook is at \`${ISSUER}\`, and \`${SECRET_PLACEHOLDER}\` stands for the client secret.
**A product that is marked untested has not been run against Rolebook.** Its steps follow its own documentation.`;

const list = (items) => items.map((item) => `- ${item}`).join('\n');
const quoted = (texts) => texts.map((text) => `\`${text}\``).join(', ');

function stepOf({ text, code, values }) {
  const details = code
    ? `\`\`\`${code[0]}\n${code[1]}\n\`\`\``
    : list(Object.entries(values).map(([label, value]) => `${label}: \`${value}\``));
  return [text, details];
}

function sectionOf(product) {
  const { name, title, exampleUrl: url, testedWith, notes } = product;
  const afterLogout = product.postLogoutRedirectUris?.(url);
  const backchannel = product.backchannelLogoutUri?.(url);
  return [
    `## ${title}`,
    testedWith ? `Tested with ${testedWith}.` : '**Untested.**',
    list([
      `Name in the API: \`${name}\``,
      `Redirect URIs: ${quoted(product.redirectUris(url))}`,
      ...(afterLogout ? [`Redirect URIs after signing out: ${quoted(afterLogout)}`] : []),
      ...(backchannel ? [`Back-channel logout URI: ${quoted([backchannel])}`] : []),
    ]),
    ...product.steps(url, clientSettings(ISSUER, name)).flatMap(stepOf),
    'Good to know:',
    list(notes),
  ];
}

test('the manual shows the products that the pages show', async () => {
  const products = await loadProducts();
  const contents = products
    .map(({ title }) => `[${title}](#${title.toLowerCase().replaceAll(' ', '-')})`)
    .join(' · ');
  const page = `${[INTRODUCTION, contents, ...products.flatMap(sectionOf)].join('\n\n')}\n`;
  if (process.env.UPDATE_DOCS) writeFileSync(PAGE, page);
  expect(readFileSync(PAGE, 'utf8')).toBe(page);
});
