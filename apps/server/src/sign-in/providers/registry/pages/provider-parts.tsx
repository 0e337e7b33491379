import { type Action, withOverrides } from '@rolebook/hypermedia';
import type { ProviderKind } from '@rolebook/providers';
import { ActionForm, Card, CopyableBlock, type Wording } from '@rolebook/web';
import type { VNode } from 'preact';
import { VENDORS } from './vendors.js';

const WORDING: Record<string, Wording> = {
  name: {
    hint: 'Lower-case letters, digits and hyphens. It cannot change later. It is part of the callback address, so with another name, register the address that the next page shows.',
  },
  title: { hint: 'What people see on the sign-in page. It may stay empty.' },
  enabled: { hint: 'The sign-in page has a button for it. A test works either way.' },
  domains: {
    hint: 'The email domains that it may vouch for, one a line. Someone with a verified email there is linked to the user who has it.',
  },
  organization: {
    hint: 'Only its members may sign in. Give the name from its address, such as acme.',
  },
  createUsers: {
    hint: 'Someone with a verified email in the domains becomes a user at their first sign-in.',
  },
  trustsSecondFactor: {
    hint: 'Rolebook then asks for no second factor. Tick it only if the provider demands one of everyone.',
  },
};

interface FormProps {
  kind: ProviderKind;
  action: Action;
  version?: string;
  /** Follows the usual hint of each field that it names. */
  moreHints?: Record<string, string>;
}

/** Leaves out the fields that the kind does not have. */
export function ProviderForm({ kind, action, version, moreHints = {} }: FormProps): VNode {
  const wording = { ...WORDING, ...VENDORS[kind].wording };
  for (const [name, more] of Object.entries(moreHints))
    wording[name] = { ...wording[name], hint: `${wording[name]?.hint ?? ''} ${more}`.trim() };
  const fields = withOverrides(action.fields, ({ name }) => {
    if (name === 'kind') return { type: 'hidden', value: kind };
    return name === 'organization' && kind !== 'github' ? false : undefined;
  });
  return (
    <ActionForm action={{ ...action, fields }} version={version} wording={wording} class="single" />
  );
}

export function SetupCard({
  kind,
  callbackUri,
}: {
  kind: ProviderKind;
  callbackUri: string;
}): VNode {
  return (
    <Card title="At the provider">
      <div class="setup-steps">
        <p>Register this callback address:</p>
        <CopyableBlock id="callback" label="the callback address" text={callbackUri} />
        <ol class="steps">
          {VENDORS[kind].steps.map((step) => (
            <li key={step}>{step}</li>
          ))}
        </ol>
        {kind !== 'oidc' && (
          <p class="hint">
            Untested: these steps follow the documentation of {VENDORS[kind].title}.
          </p>
        )}
      </div>
    </Card>
  );
}
