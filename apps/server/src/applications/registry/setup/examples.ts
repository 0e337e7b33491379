import type { ClientSettings } from '@rolebook/applications';
import { ENDPOINTS } from '../../oidc/oidc-paths.js';

/** What a client needs to know of an API to call it. */
export interface CalledApi {
  audience: string;
  url: string | null;
}

export function expressExample(issuer: string, audience: string): string {
  return `import express from 'express';
import { auth } from 'express-oauth2-jwt-bearer';

const app = express();
app.use(
  auth({
    issuerBaseURL: ${inScript(issuer)},
    audience: ${inScript(audience)},
  }),
);

app.get('/', (request, response) => {
  const { sub, groups, permissions } = request.auth.payload;
  response.json({ user: sub, groups, permissions });
});

app.listen(3000, '127.0.0.1');
`;
}

export function introspectionExample(client: ClientSettings): string {
  return `${curl(client.issuer + ENDPOINTS.introspection, client)} \\
  -d "token=$TOKEN"
`;
}

export function serviceExample(client: ClientSettings, { audience, url }: CalledApi): string {
  const use = url ? `curl -sS -H "Authorization: Bearer $TOKEN" ${inShell(url)}` : 'echo "$TOKEN"';
  return `ANSWER=$(${curl(client.token, client)} \\
  --data-urlencode ${inShell(`resource=${audience}`)} \\
  -d grant_type=client_credentials)
TOKEN=$(echo "$ANSWER" | jq -er .access_token) &&
  ${use} ||
  echo "$ANSWER"
`;
}

export function deviceExample(
  { issuer, clientId, secret }: ClientSettings,
  isPublic: boolean,
  api: CalledApi | undefined,
): string {
  const plainHttp = issuer.startsWith('http:')
    ? '\n  { execute: [oidc.allowInsecureRequests] }, // Only for a trial without HTTPS.'
    : '';
  const resource = api ? `\n  resource: ${inScript(api.audience)},` : '';
  const use = api?.url
    ? `const response = await fetch(${inScript(api.url)}, {
  headers: { authorization: \`Bearer \${tokens.access_token}\` },
});
console.log(await response.text());`
    : 'console.log(tokens.access_token);';
  return `import * as oidc from 'openid-client';

const config = await oidc.discovery(
  new URL(${inScript(issuer)}),
  ${inScript(clientId)},
  undefined,
  ${isPublic ? 'oidc.None()' : `oidc.ClientSecretPost(${inScript(secret)})`},${plainHttp}
);
const device = await oidc.initiateDeviceAuthorization(config, {
  scope: 'openid profile offline_access',${resource}
});
console.log(\`Open \${device.verification_uri} and enter \${device.user_code}\`);

const tokens = await oidc.pollDeviceAuthorizationGrant(config, device);
console.log(\`Signed in as \${tokens.claims().preferred_username}\`);
${use}
`;
}

/** The credentials go in the body, since curl's `-u` cannot take a client id with a colon. */
function curl(endpoint: string, { clientId, secret }: ClientSettings): string {
  return `curl -sS ${inShell(endpoint)} \\
  --data-urlencode ${inShell(`client_id=${clientId}`)} \\
  --data-urlencode ${inShell(`client_secret=${secret}`)}`;
}

function inShell(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

function inScript(text: string): string {
  return `'${text.replaceAll(/['\\]/g, String.raw`\$&`)}'`;
}
