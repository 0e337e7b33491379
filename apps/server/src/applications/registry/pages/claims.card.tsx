import {
  type Application,
  applicationVersion,
  type ClaimRules,
  withRoleNames,
} from '@rolebook/applications';
import { withQuery } from '@rolebook/hypermedia';
import { ActionButton, Card, Link, Table, useQuery, useScreen } from '@rolebook/web';
import type { VNode } from 'preact';
import { SOURCES, textOf } from './claim-form.js';

export function ClaimsCard({ application }: { application: Application }): VNode {
  const path = `/applications/${application.id}/claims`;
  return (
    <Card title="Claims">
      <Table
        rows={Object.entries(withRoleNames(application))}
        empty="It gets only the standard claims."
        columns={[
          {
            label: 'Claim',
            cell: ([name, rule]) => (
              <Link
                to={withQuery(`${path}/${Object.keys(SOURCES).find((source) => source in rule)}`, {
                  name,
                })}
              >
                {name}
              </Link>
            ),
          },
          { label: 'Value', cell: ([, rule]) => <Rule rule={rule} /> },
          {
            label: 'Actions',
            isActions: true,
            cell: ([name]) => (
              <ActionButton
                action={{
                  title: 'Remove',
                  method: 'DELETE',
                  target: withQuery(path, { name }),
                  fields: [],
                }}
                version={applicationVersion(application)}
                label="Remove"
                subject={name}
                class="small danger quiet"
              />
            ),
          },
        ]}
      />
      <p class="buttons below-list">
        Add a claim:
        {Object.entries(SOURCES).map(([source, label]) => (
          <Link key={source} to={`${path}/${source}`} class="button small">
            {label}
          </Link>
        ))}
      </p>
      <PreviewForm application={application} />
    </Card>
  );
}

function Rule({ rule }: { rule: ClaimRules<string>[string] }): VNode {
  if ('attribute' in rule)
    return (
      <span>
        The attribute <code>{rule.attribute}</code>
      </span>
    );
  if ('value' in rule) return <code>{textOf(rule.value)}</code>;
  return (
    <div>
      {rule.list ? 'A list of all matches:' : 'The first match:'}
      {rule.byRole.map(({ role, value }, n) => (
        <div key={n}>
          <span class="tag">{role}</span> gives <code>{textOf(value)}</code>
        </div>
      ))}
    </div>
  );
}

export function PreviewForm({ application }: { application: Application }): VNode {
  const { prefix } = useScreen();
  const { user } = useQuery();
  return (
    <form method="get" action={`${prefix}/applications/${application.id}/preview`} class="filters">
      <div class="field">
        <label for="preview-user">Show the claims of</label>
        <input
          id="preview-user"
          name="user"
          value={user}
          placeholder="A username or email"
          data-suggestions={`${prefix}/users`}
          data-list-label="Suggestions"
          autocomplete="off"
          required
        />
      </div>
      <button>Preview</button>
    </form>
  );
}
