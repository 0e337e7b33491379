import type { Product } from './product.js';

export const INFRASTRUCTURE: Product[] = [
  {
    name: 'argo-cd',
    title: 'Argo CD',
    exampleUrl: 'https://argocd.example.com',
    redirectUris: (url) => [`${url}/auth/callback`],
    postLogoutRedirectUris: (url) => [url],
    steps: (url, client) => [
      {
        text: 'Store the client secret.',
        code: [
          'sh',
          `kubectl -n argocd patch secret argocd-secret \\
  -p '{"stringData": {"oidc.rolebook.clientSecret": "${client.secret}"}}'`,
        ],
      },
      {
        text: 'Add this to the ConfigMap `argocd-cm`.',
        code: [
          'yaml',
          `data:
  url: ${url}
  oidc.config: |
    name: Rolebook
    issuer: ${client.issuer}
    clientID: '${client.clientId}'
    clientSecret: $oidc.rolebook.clientSecret
    requestedScopes: [openid, profile, email, groups]
    logoutURL: ${client.logout}?id_token_hint={{token}}&post_logout_redirect_uri={{logoutRedirectURL}}`,
        ],
      },
      {
        text: 'Add this to the ConfigMap `argocd-rbac-cm`. It makes people who hold ADMIN admins of Argo CD.',
        code: [
          'yaml',
          `data:
  policy.csv: |
    g, ADMIN, role:admin`,
        ],
      },
    ],
    notes: [
      "Argo CD uses the ID token as its session, and Rolebook's ID tokens last 10 minutes. Expect it to send people back to Rolebook that often.",
      'These settings are for the web interface. They do not cover `argocd login --sso`.',
    ],
  },
  {
    name: 'headscale',
    title: 'Headscale',
    exampleUrl: 'https://headscale.example.com',
    redirectUris: (url) => [`${url}/oidc/callback`],
    steps: (url, client) => [
      {
        text: "Set these in Headscale's `config.yaml`, and restart it.",
        code: [
          'yaml',
          `server_url: ${url}
oidc:
  issuer: ${client.issuer}
  client_id: '${client.clientId}'
  client_secret: '${client.secret}'
  pkce:
    enabled: true`,
        ],
      },
    ],
    notes: [
      'Headscale asks Rolebook only when a device signs in. When someone leaves, also expire their devices in Headscale.',
    ],
  },
  {
    name: 'node-red',
    title: 'Node-RED',
    exampleUrl: 'https://flows.example.com',
    testedWith: 'Node-RED 4.1 and passport-openidconnect 0.1',
    redirectUris: (url) => [`${url}/auth/strategy/callback`],
    steps: (url, client) => [
      {
        text: 'Run this in the folder that holds `settings.js`, which is usually `~/.node-red`.',
        code: ['sh', 'npm install passport-openidconnect'],
      },
      {
        text: 'Add this at the very end of `settings.js`, and restart Node-RED.',
        code: [
          'js',
          `module.exports.adminAuth = {
  type: 'strategy',
  strategy: {
    name: 'openidconnect',
    label: 'Sign in with Rolebook',
    strategy: require('passport-openidconnect').Strategy,
    options: {
      issuer: '${client.issuer}',
      authorizationURL: '${client.authorization}',
      tokenURL: '${client.token}',
      userInfoURL: '${client.userinfo}',
      clientID: '${client.clientId}',
      clientSecret: '${client.secret}',
      callbackURL: '${url}/auth/strategy/callback',
      scope: ['profile'],
      verify: (issuer, profile, done) => done(null, profile),
    },
  },
  users: async (username) => ({ username, permissions: '*' }),
};`,
        ],
      },
    ],
    notes: [
      "Everyone who may enter can edit flows, and so run code on Node-RED's machine. Open it only to a role that you trust with that.",
      'This protects the editor. The HTTP endpoints and dashboards that your flows serve stay open.',
      'Node-RED keeps its own session for seven days, also for someone who has lost access. Its setting `adminAuth.sessionExpiryTime` shortens that, in seconds.',
    ],
  },
  {
    name: 'portainer',
    title: 'Portainer',
    exampleUrl: 'https://portainer.example.com',
    redirectUris: (url) => [url],
    postLogoutRedirectUris: (url) => [url],
    steps: (url, client) => [
      {
        text: 'In Portainer, open Settings, then Authentication, and choose OAuth with a custom provider. Turn on "Use SSO" and "Automatic user provisioning", and enter these values.',
        values: {
          'Client ID': client.clientId,
          'Client secret': client.secret,
          'Authorization URL': client.authorization,
          'Access token URL': client.token,
          'Resource URL': client.userinfo,
          'Redirect URL': url,
          'Logout URL': `${client.logout}?${new URLSearchParams({ client_id: client.clientId, post_logout_redirect_uri: url })}`,
          'User identifier': 'preferred_username',
          Scopes: 'openid profile email',
        },
      },
    ],
    notes: [
      'Give each new user, or their team, access to environments in Portainer.',
      'Portainer knows people by their username. Do not give a former username to someone else.',
    ],
  },
  {
    name: 'proxmox',
    title: 'Proxmox VE',
    exampleUrl: 'https://pve.example.com:8006',
    redirectUris: (url) => [new URL(url).origin],
    steps: (_url, client) => [
      {
        text: 'Run this as root on one node. People then choose the realm `rolebook` when they sign in.',
        code: [
          'sh',
          `pveum realm add rolebook --type openid --issuer-url ${client.issuer} \\
  --client-id=${client.clientId} --client-key=${client.secret} \\
  --username-claim username --autocreate 1`,
        ],
      },
    ],
    notes: [
      'A new user, such as `dana@rolebook`, has no permissions until you give them some in Proxmox.',
      'Proxmox sends the address that the browser is at. If people open several nodes, add the address of each as a redirect URI, with no final slash.',
      'Proxmox knows people by their username. Do not give a former username to someone else.',
    ],
  },
];
