import type { Reason } from '@rolebook/directory';
import { type Action, type Field, withQuery } from '@rolebook/hypermedia';
import type { Shown } from '@rolebook/languages';
import type { ComponentChildren, VNode } from 'preact';
import { FormField, type Wording } from './form-field.js';
import { useText, Worded } from './language.js';
import { type RefusedForm, useScreen } from './screen.js';

interface FormProps {
  /** Undefined if the caller may not do this. No form is shown then. */
  action: Action | undefined;
  /** The version of the resource that the form shows, so that a stale edit is refused. */
  version?: string;
  wording?: Record<string, Wording>;
  id?: string;
  class?: string;
  /** In place of the one button. */
  children?: ComponentChildren;
}

export function ActionForm({
  action,
  version,
  wording,
  id,
  class: className,
  children,
}: FormProps): VNode | null {
  const { prefix, path, refused } = useScreen();
  const t = useText();

  if (!action) return null;
  const target = action.target.split('?')[0] ?? '';
  const own = refused?.method === action.method && path === target ? refused : undefined;
  const isStale = own?.problem.status === 412;
  // Only someone who has been shown the newer values may save over them.
  const basis = own && !isStale ? own.version : version;
  return (
    <form
      id={id}
      method="post"
      action={prefix + urlOf(action, basis)}
      enctype={action.contentType}
      class={`fields ${className ?? ''}`}
      novalidate
    >
      {action.fields.map((field) => (
        <FormField
          key={field.name}
          id={`${target.replaceAll('/', '-').slice(1)}-${field.name}`}
          field={field}
          wording={wording?.[field.name]}
          typed={own?.values?.getAll(field.name)}
          error={own && errorOf(field, own)}
          showsStored={isStale}
        />
      ))}
      <div class="submit buttons">
        {children ?? (
          <button class="primary">
            <Worded {...t.lookUp(action.title)} />
          </button>
        )}
      </div>
    </form>
  );
}

interface ButtonProps extends Pick<FormProps, 'action' | 'version' | 'class'> {
  label?: string;
  /** Tells the button from its like in other rows, for screen readers. */
  subject?: string;
}

/** An action that takes no input. */
export function ActionButton({
  action,
  version,
  label,
  subject,
  class: className,
}: ButtonProps): VNode | null {
  const { prefix } = useScreen();
  const t = useText();

  if (!action) return null;
  const { text, lang }: Shown = label ? { text: label } : t.lookUp(action.title);
  return (
    <form method="post" action={prefix + urlOf(action, version)}>
      <button
        class={className}
        lang={lang}
        aria-label={subject && t('{action} {subject}', { action: text, subject })}
      >
        {text}
      </button>
    </form>
  );
}

export function urlOf(
  { method, target }: { method: string; target: string },
  version: string | undefined,
): string {
  if (method === 'POST') return target;
  const [path = '', search] = target.split('?');
  const query = Object.fromEntries(new URLSearchParams(search));
  return withQuery(path, { ...query, _method: method, _version: version });
}

function errorOf({ name }: Field, { problem }: RefusedForm): Reason | undefined {
  return problem.errors?.find(({ field }) => field.split(/[.[]/, 1)[0] === name)?.reason;
}
