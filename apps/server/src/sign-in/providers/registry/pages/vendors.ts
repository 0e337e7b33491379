import type { ProviderKind } from '@rolebook/providers';
import type { Wording } from '@rolebook/web';

/** What the pages say about one kind of provider. */
export interface Vendor {
  title: string;
  summary: string;
  /** The name that a new provider is offered. */
  name: string;
  /** What to do in its console. */
  steps: string[];
  /** The hints that differ by kind. */
  wording: Record<string, Wording>;
  /** What a group is there. Absent if it sends none. */
  groups?: string;
}

export const VENDORS: Record<ProviderKind, Vendor> = {
  google: {
    title: 'Google',
    summary: 'The accounts of your Google Workspace.',
    name: 'google',
    steps: [
      'In the Google Cloud console, open Google Auth Platform. Set the audience to Internal.',
      'Under Clients, create a client of the type Web application.',
      'Add the callback address under Authorized redirect URIs.',
      'Copy the client ID and the client secret.',
    ],
    wording: {
      domains: {
        hint: "Your Workspace's domains, one a line, with the primary one. Someone with an address there is linked to the user who has it. A personal Google account with such an address is not.",
      },
    },
  },
  entra: {
    title: 'Microsoft Entra ID',
    summary: 'The work or school accounts of one tenant.',
    name: 'microsoft',
    steps: [
      'In the Entra admin center, open App registrations, and register an application for your tenant only.',
      'Give it the callback address as a redirect URI of the platform Web.',
      'Under Token configuration, add the optional claims email and xms_edov to the ID token. Without them no email counts as verified. For roles from groups, also add a groups claim.',
      "Under Certificates & secrets, add a client secret and copy its Value. The Overview has the client's and the tenant's ID.",
    ],
    wording: {
      issuer: {
        hint: 'https://login.microsoftonline.com/TENANT-ID/v2.0, with your Directory (tenant) ID.',
      },
      clientId: { hint: 'The Application (client) ID.' },
    },
    groups: "The group's Object ID, not its name.",
  },
  github: {
    title: 'GitHub',
    summary: 'The members of your organization, with roles from its teams.',
    name: 'github',
    steps: [
      "In your organization's settings, open Developer settings, then OAuth Apps, and add an app.",
      'Give the callback address as its Authorization callback URL.',
      'Copy the client ID, and generate a client secret.',
    ],
    wording: {
      issuer: {
        label: "GitHub's address",
        hint: 'Only for GitHub Enterprise Server. If empty, it is https://github.com.',
      },
      createUsers: {
        hint: 'A member of the organization, or someone with a verified email in the domains, becomes a user at their first sign-in.',
      },
    },
    groups: 'The slug of a team in the organization, such as site-admins.',
  },
  oidc: {
    title: 'Another OpenID provider',
    summary: 'Keycloak, Okta, authentik, GitLab, another Rolebook, and others.',
    name: 'sso',
    steps: [
      'At the provider, add a confidential client for the authorization code flow.',
      'Give it the callback address as its redirect URI.',
      'Allow the scopes openid, email and profile. For roles from groups, let it send the claim groups.',
      'Copy the issuer, the client id and the client secret.',
    ],
    wording: { issuer: { hint: 'Such as https://login.example.com/realms/staff.' } },
    groups: 'Exactly as it stands in the claim groups. A test sign-in shows that claim.',
  },
};
