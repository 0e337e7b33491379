import type { Product } from './product.js';

const NEEDS_EMAIL = 'Each person needs an email address in Rolebook.';

export const TEAM_TOOLS: Product[] = [
  {
    name: 'gitea',
    title: 'Gitea',
    exampleUrl: 'https://git.example.com',
    testedWith: 'Gitea 1.25',
    redirectUris: (url) => [`${url}/user/oauth2/rolebook/callback`],
    postLogoutRedirectUris: (url) => [`${url}/`],
    steps: (_url, client) => [
      {
        text: 'Run this as the user that runs Gitea. Keep the name `rolebook`, which is part of the redirect URI.',
        code: [
          'sh',
          `gitea admin auth add-oauth --name rolebook --provider openidConnect \\
  --key=${client.clientId} --secret=${client.secret} \\
  --auto-discover-url ${client.discovery} \\
  --scopes profile --scopes email --scopes groups \\
  --group-claim-name groups --admin-group ADMIN`,
        ],
      },
      {
        text: 'Add this to `app.ini`, and restart Gitea. Without it, Gitea asks each new person to choose a username.',
        code: [
          'ini',
          `[oauth2_client]
ENABLE_AUTO_REGISTRATION = true
USERNAME = preferred_username`,
        ],
      },
    ],
    notes: [
      'Everyone who may enter gets an account, even if Gitea has `DISABLE_REGISTRATION`. Give each an email address in Rolebook, or Gitea asks for one and lets them choose any free username.',
      'At each sign-in, people who hold ADMIN become administrators of Gitea, and the others stop being one. To use another role, change `--admin-group`.',
      'If the username or email is taken in Gitea, the person links that account with its Gitea password. Do not set `ACCOUNT_LINKING = auto`, which hands the account over with no password.',
      'Gitea drops accents and everything after an `@` from a username. It answers with error 500 to a name in a non-Latin script, or a reserved one such as `api`.',
      'Disabling someone in Rolebook ends neither their Gitea session nor their Gitea tokens. Disable them in Gitea too.',
      'Do not make it a public client, since Gitea sends no PKCE.',
    ],
  },
  {
    name: 'grafana',
    title: 'Grafana',
    exampleUrl: 'https://grafana.example.com',
    redirectUris: (url) => [`${url}/login/generic_oauth`],
    postLogoutRedirectUris: (url) => [`${url}/login`],
    steps: (url, client) => [
      {
        text: 'Add this to `grafana.ini`, and restart Grafana.',
        code: [
          'ini',
          `[server]
root_url = ${url}

[security]
admin_user = grafana-admin

[auth.generic_oauth]
enabled = true
name = Rolebook
client_id = ${client.clientId}
client_secret = ${client.secret}
scopes = openid profile email groups offline_access
auth_url = ${client.authorization}
token_url = ${client.token}
api_url = ${client.userinfo}
signout_redirect_url = ${client.logout}?${new URLSearchParams({ client_id: client.clientId, post_logout_redirect_uri: `${url}/login` })}
use_pkce = true
use_refresh_token = true
login_attribute_path = preferred_username
role_attribute_path = contains(groups[*], 'ADMIN') && 'Admin' || 'Viewer'`,
        ],
      },
    ],
    notes: [
      NEEDS_EMAIL,
      'People who hold ADMIN become admins in Grafana, and the others become viewers.',
      'Grafana has its own user `admin`, and refuses Rolebook\'s `admin` with "user already exists". `admin_user` gives Grafana\'s user another name, but only at the first start. If Grafana has run before, rename that user in its administration pages.',
      'With `use_refresh_token`, someone who loses access is signed out when their access token expires.',
    ],
  },
  {
    name: 'immich',
    title: 'Immich',
    exampleUrl: 'https://photos.example.com',
    redirectUris: (url) => [
      `${url}/auth/login`,
      `${url}/user-settings`,
      'app.immich:///oauth-callback',
    ],
    backchannelLogoutUri: (url) => `${url}/api/oauth/backchannel-logout`,
    steps: (_url, client) => [
      {
        text: "Turn on OAuth in Immich's administration settings, and enter these values. The other defaults fit.",
        values: {
          'Issuer URL': client.issuer,
          'Client ID': client.clientId,
          'Client Secret': client.secret,
        },
      },
    ],
    notes: [
      NEEDS_EMAIL,
      'The three redirect URIs are for signing in, for linking an existing account, and for the mobile app. The app needs no override of its redirect URI.',
      'Only recent versions of Immich take a back-channel logout. With an older one, clear that field.',
    ],
  },
  {
    name: 'nextcloud',
    title: 'Nextcloud',
    exampleUrl: 'https://cloud.example.com',
    redirectUris: (url) => [`${url}/apps/user_oidc/code`, `${url}/index.php/apps/user_oidc/code`],
    backchannelLogoutUri: (url) => `${url}/index.php/apps/user_oidc/backchannel-logout/Rolebook`,
    postLogoutRedirectUris: (url) => [`${url}/`],
    steps: (_url, client) => [
      {
        text: "Run this with Nextcloud's `occ` command. Keep the name `Rolebook`, which is part of the back-channel logout URI.",
        code: [
          'sh',
          `occ app:install user_oidc
occ user_oidc:provider Rolebook --clientid=${client.clientId} --clientsecret=${client.secret} \\
  --discoveryuri=${client.discovery} \\
  --scope='openid profile email groups' --send-id-token-hint=1 \\
  --mapping-groups=groups --group-provisioning=1 \\
  --group-whitelist-regex='/^(CLOUD-.+|[0-9a-f]{64})$/'`,
        ],
      },
    ],
    notes: [
      'The last three options make a Nextcloud group of each role whose name begins with `CLOUD-`.',
      'Keep the group filter. Without it, each sign-in takes the person out of all their other Nextcloud groups, including `admin`.',
      'The second half of the filter matches the hashed ids that Nextcloud gives these groups. With it, someone who has lost a role leaves its group at their next sign-in.',
      'If Rolebook has a private address, Nextcloud needs `allow_local_remote_servers` in its `config.php`.',
    ],
  },
  {
    name: 'outline',
    title: 'Outline',
    exampleUrl: 'https://wiki.example.com',
    redirectUris: (url) => [`${url}/auth/oidc.callback`],
    postLogoutRedirectUris: (url) => [url],
    steps: (url, client) => [
      {
        text: "Add these to Outline's environment, and restart it.",
        code: [
          'ini',
          `URL=${url}
OIDC_DISPLAY_NAME=Rolebook
OIDC_CLIENT_ID=${client.clientId}
OIDC_CLIENT_SECRET=${client.secret}
OIDC_AUTH_URI=${client.authorization}
OIDC_TOKEN_URI=${client.token}
OIDC_USERINFO_URI=${client.userinfo}
OIDC_LOGOUT_URI=${client.logout}`,
        ],
      },
    ],
    notes: [NEEDS_EMAIL],
  },
];
