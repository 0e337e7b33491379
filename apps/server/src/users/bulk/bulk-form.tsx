import { type Action, type Resource, withQuery } from '@rolebook/hypermedia';
import { ActionForm, type Column, sentence, useQuery, useScreen } from '@rolebook/web';
import type { VNode } from 'preact';
import type { UserDto } from '../user.dto.js';

const FORM_ID = 'bulk';

export function tickColumn(): Column<Resource<UserDto>> {
  return {
    label: 'Tick',
    header: <input type="checkbox" aria-label="Tick all" data-tick-all />,
    cell: ({ data }) => <Tick user={data} />,
  };
}

function Tick({ user: { id, username } }: { user: UserDto }): VNode {
  const isTicked = useScreen().refused?.values?.getAll('users').includes(String(id));
  return (
    <input
      type="checkbox"
      form={FORM_ID}
      name="users"
      value={id}
      checked={isTicked}
      aria-label={`Tick ${username}`}
    />
  );
}

/** Acts on the users who are ticked in the table. Each action is a button. */
export function BulkForm({ action }: { action: Action }): VNode {
  const target = withQuery(action.target, useQuery());
  const choice = action.fields.find(({ name }) => name === 'action');
  const fields = action.fields.filter(({ name }) => name === 'role' || name === 'expiresAt');
  const wording = {
    role: { label: 'Role to grant or revoke' },
    expiresAt: { label: 'The grant ends' },
  };
  return (
    <section class="below-list" aria-label="With the ticked users">
      <h2>With the ticked users</h2>
      <ActionForm id={FORM_ID} action={{ ...action, target, fields }} wording={wording}>
        {/* Enter would otherwise press the first button, and grant what was meant to be revoked. */}
        <button disabled hidden />
        <input type="hidden" name="users" value="" />
        {choice?.options?.map((option) => (
          <button key={option} name={choice.name} value={option}>
            {sentence(option)}
          </button>
        ))}
      </ActionForm>
    </section>
  );
}
