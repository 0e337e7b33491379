import type { NewApplication } from '@rolebook/applications';

/** A choice on the page that adds an application. It picks the form's fields, and is not stored. */
export interface ApplicationKind {
  name: string;
  title: string;
  summary: string;
  /** In the form's order. No two kinds have the same set, since a refused form is known by it. */
  fields: (keyof NewApplication)[];
}

/** A known product's form. */
export const PRODUCT_FIELDS: ApplicationKind['fields'] = [
  'product',
  'url',
  'requiresSecondFactor',
  'roles',
];

/** To offer another kind, add it here. Its card goes into `ApplicationPage.setupCard`. */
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
];

/** The kind whose form was sent. */
export function kindOfForm(form: URLSearchParams): ApplicationKind | undefined {
  const sent = new Set(form.keys());
  return KINDS.find(
    ({ fields }) => fields.length === sent.size && fields.every((name) => sent.has(name)),
  );
}
