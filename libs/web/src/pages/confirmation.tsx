import type { Action } from '@rolebook/hypermedia';
import type { ComponentChildren, VNode } from 'preact';
import { PREVIEW } from '../http/query.js';
import { pathOf, type Request } from '../http/request.js';
import { FormField } from './components/form-field.js';
import { urlOf } from './components/form.js';
import { Link } from './components/link.js';
import { Heading } from './components/parts.js';
import { useScreen } from './components/screen.js';
import type { View } from './page.js';

/** The action, for a form whose route has a parameter `@WantsPreview()`. */
export function withPreview(action: Action): Action {
  return { ...action, target: `${action.target}?${PREVIEW}=true` };
}

/** Thrown before a write. The browser gets the question, and a button that sends its form again. */
export class ConfirmationNeeded extends Error {
  constructor(
    readonly title: string,
    readonly consequences: ComponentChildren,
    /** What the button says, and where Cancel leads if the form's own path has no page. */
    readonly choices: { confirm: string; cancelTo?: string },
  ) {
    super(title);
  }
}

export function confirmationView(
  { title, consequences, choices }: ConfirmationNeeded,
  request: Request,
): View {
  const content = (
    <>
      <Heading title={title} subtitle="Nothing has been saved yet." />
      <div class="card">
        {consequences}
        <RepeatedForm request={request} {...choices} />
      </div>
    </>
  );
  return { title, section: pathOf(request).split('/')[1], content };
}

/** A secret that was typed is asked for again, so that it is in no page. */
function RepeatedForm({
  request,
  confirm,
  cancelTo,
}: { request: Request } & ConfirmationNeeded['choices']): VNode {
  const { prefix, path } = useScreen();
  const sent = request.body instanceof URLSearchParams ? request.body : new URLSearchParams();
  const secrets = (request.formFields ?? []).filter(
    ({ name, type }) => type === 'password' && sent.get(name),
  );
  const version = request.headers['if-match']?.replaceAll('"', '');
  const url = urlOf({ method: request.method, target: path }, version);
  return (
    <form method="post" action={prefix + url} class="fields single below">
      {[...sent]
        .filter(([name]) => !secrets.some((secret) => secret.name === name))
        .map(([name, value], n) => (
          <input key={n} type="hidden" name={name} value={value} />
        ))}
      {secrets.map((field) => (
        <FormField
          key={field.name}
          id={field.name}
          field={{ ...field, required: true }}
          wording={{ hint: 'Enter it again, since a page never holds a secret that you typed.' }}
        />
      ))}
      <div class="submit buttons">
        <button class="primary">{confirm}</button>
        <Link to={cancelTo ?? path} class="button">
          Cancel
        </Link>
      </div>
    </form>
  );
}
