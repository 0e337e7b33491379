import { Injectable } from '@nestjs/common';
import {
  ApplicationsService,
  applicationVersion,
  type ClaimRules,
  withRoleNames,
} from '@rolebook/applications';
import { type Field, fieldsOf, withOverrides } from '@rolebook/hypermedia';
import {
  ActionForm,
  Card,
  type FormPage,
  Heading,
  idOf,
  type View,
  type Visit,
} from '@rolebook/web';
import { roleOptions } from '../../../users/role-refs/role-options.js';
import { claimForm, type Source, sourceOf, SOURCES, textOf } from './claim-form.js';

type Values = Record<string, Field['value']>;

const SPARE_ROWS = 3;
const VALUE_HINT =
  'Text, a number, true, false, or a list such as ["a", "b"]. For digits as text, write "50".';
const WORDING = {
  name: { hint: 'What the application calls the claim, such as policy.' },
  attribute: {
    hint: 'Such as department. Anyone who manages a user can set it, so give rights by role instead.',
  },
  list: { hint: 'Otherwise the first role below that a person holds gives the value.' },
  value: { hint: VALUE_HINT },
  role1: { hint: 'A row with no role is left out. Save and edit again for more rows.' },
  value1: { hint: VALUE_HINT },
};

/** Adds a claim, or edits the one that the query names. */
@Injectable()
export class ClaimPage implements FormPage {
  constructor(private readonly applications: ApplicationsService) {}

  async load(visit: Visit): Promise<View> {
    const { actor, params, query, request } = visit;
    const source = sourceOf(params.source);
    const application = await this.applications.get(actor, idOf(visit));
    const edited =
      request.body instanceof URLSearchParams ? request.body.get('replaces') : query.name;
    const [name = '', rule] =
      Object.entries(withRoleNames(application)).find(([own]) => own === edited) ?? [];
    const values: Values = { name, replaces: name, ...valuesOf(source, rule) };
    const fields = withOverrides(
      fieldsOf(claimForm),
      (field) =>
        field.name in values && {
          value: values[field.name],
          ...(field.name === 'replaces' && { type: 'hidden' }),
          ...(field.name.startsWith('role') && roleOptions(actor.catalog.roles)),
        },
    );
    const self = `/applications/${application.id}`;
    const title = name ? `Edit the claim ${name}` : 'Add a claim';
    const content = (
      <>
        <Heading title={title} parent={[application.title, self]} />
        <Card title={SOURCES[source]}>
          <ActionForm
            action={{
              title: 'Save claim',
              method: 'PUT',
              target: `${self}/claims/${source}`,
              fields,
            }}
            version={applicationVersion(application)}
            wording={WORDING}
          />
        </Card>
      </>
    );
    return { title, section: 'applications', content };
  }
}

function valuesOf(source: Source, rule: ClaimRules<string>[string] | undefined): Values {
  if (source === 'attribute')
    return { attribute: rule && 'attribute' in rule ? rule.attribute : '' };
  if (source === 'value') return { value: rule && 'value' in rule ? textOf(rule.value) : '' };
  const { byRole = [], list = false } = rule && 'byRole' in rule ? rule : {};
  const values: Values = { list };
  for (let n = 1; n <= byRole.length + SPARE_ROWS; n++) {
    const entry = byRole[n - 1];
    values[`role${n}`] = entry?.role;
    values[`value${n}`] = entry && textOf(entry.value);
  }
  return values;
}
