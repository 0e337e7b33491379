import type { NewApplication } from '@rolebook/applications';
import type { Field } from '@rolebook/hypermedia';

/** A choice on the page that adds an application. It picks the form's fields, and is not stored. */
export interface ApplicationKind {
  name: string;
  title: string;
  summary: string;
  /** In the form's order. No two kinds have the same set, since a refused form is known by it. */
  fields: (keyof NewApplication)[];
  /** What the form starts with. */
  overrides?: Record<string, Partial<Field>>;
}

/** A known product's form. */
export const PRODUCT_FIELDS: ApplicationKind['fields'] = [
  'product',
  'url',
  'requiresSecondFactor',
  'roles',
];

/** To offer another kind, add it here. Its card goes into `SetupCards`. */
export const KINDS: ApplicationKind[] = [
  {
    name: 'oidc',
    title: 'Another OpenID Connect client',
    summary: 'Software with single sign-on of its own. You need its redirect URI.',
    fields: [
      'name',
      'title',
      'url',
      'redirectUris',
      'postLogoutRedirectUris',
      'backchannelLogoutUri',
      'public',
      'clientId',
      'clientSecret',
      'requiresSecondFactor',
      'roles',
    ],
  },
  {
    name: 'proxy',
    title: 'A site behind a proxy',
    summary: 'Any site that nginx or Caddy serves. It needs no sign-in of its own.',
    fields: ['name', 'title', 'url', 'requiresSecondFactor', 'roles'],
  },
  {
    name: 'api',
    title: 'An API',
    summary: 'It takes access tokens from other applications, services and tools.',
    fields: ['name', 'title', 'audience', 'url', 'requiresSecondFactor', 'roles'],
    overrides: { audience: { required: true } },
  },
  {
    name: 'service',
    title: 'A service',
    summary: 'A program that calls an API with no person present, such as a nightly job.',
    fields: ['name', 'title', 'serviceUser', 'apis'],
    overrides: { serviceUser: { required: true, suggestions: '/users' } },
  },
  {
    name: 'tool',
    title: 'A command-line tool or an agent',
    summary: "A program on a person's own machine that calls an API as that person.",
    fields: [
      'name',
      'title',
      'apis',
      'redirectUris',
      'deviceFlow',
      'public',
      'requiresSecondFactor',
      'roles',
    ],
    overrides: {
      redirectUris: { value: ['http://127.0.0.1/callback'] },
      deviceFlow: { value: true },
      public: { type: 'hidden', value: true },
    },
  },
];

/** The kind whose form was sent. */
export function kindOfForm(form: URLSearchParams): ApplicationKind | undefined {
  const sent = new Set(form.keys());
  return KINDS.find(
    ({ fields }) => fields.length === sent.size && fields.every((name) => sent.has(name)),
  );
}
