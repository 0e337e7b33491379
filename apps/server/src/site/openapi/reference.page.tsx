import type {
  OpenAPIObject,
  OperationObject,
  ParameterObject,
  ReferenceObject,
  SchemaObject,
} from '@nestjs/swagger';
import { listCodes } from '@rolebook/directory';
import { Card, Heading, Link, Table, type View } from '@rolebook/web';
import type { VNode } from 'preact';

type Schema = SchemaObject | ReferenceObject;

interface Route {
  method: string;
  path: string;
  operation: OperationObject & { 'x-access'?: string };
}

interface Entry {
  name: string;
  schema?: Schema;
  required?: boolean;
  description?: string;
}

const METHODS = ['get', 'post', 'put', 'patch', 'delete'] as const;

/** The OpenAPI document as a page that needs no script. */
export function referenceView({ info, paths, components }: OpenAPIObject): View {
  const routes = Object.entries(paths).flatMap(([path, item]) =>
    METHODS.flatMap((method): Route[] =>
      item[method] ? [{ method, path, operation: item[method] }] : [],
    ),
  );
  const tagOf = (route: Route): string => route.operation.tags?.[0] ?? 'Other';
  const content = (
    <div class="reference">
      <Heading title="API reference" subtitle={`${info.description} Version ${info.version}.`}>
        <Link to="/openapi.json" class="button">
          openapi.json
        </Link>
      </Heading>
      {[...new Set(routes.map(tagOf))].map((tag) => (
        <Card key={tag} title={tag}>
          {routes
            .filter((route) => tagOf(route) === tag)
            .map((route) => (
              <RouteDetails key={route.method + route.path} {...route} />
            ))}
        </Card>
      ))}
      <ErrorCodes />
      <Card title="Schemas">
        {Object.entries(components?.schemas ?? {}).map(([name, schema]) => (
          <details key={name}>
            <summary>
              <code>{name}</code>
            </summary>
            <Entries title="Field" entries={propertiesOf(schema)} />
          </details>
        ))}
      </Card>
    </div>
  );
  return { title: 'API reference', content };
}

function ErrorCodes(): VNode {
  return (
    <Card title="Error codes">
      <p>
        A problem document has one of these as its <code>code</code>, and so does each item of its{' '}
        <code>errors</code>. A later version may add codes.
      </p>
      <details>
        <summary>All codes</summary>
        <Table
          rows={listCodes()}
          empty=""
          columns={[
            { label: 'Code', cell: ({ code }) => <code>{code}</code> },
            {
              label: 'Text',
              cell: ({ texts }) => texts.map((text) => <div key={text}>{text}</div>),
            },
          ]}
        />
      </details>
    </Card>
  );
}

function RouteDetails({ method, path, operation }: Route): VNode {
  const { summary, parameters = [], requestBody, responses } = operation;
  const body =
    requestBody && 'content' in requestBody ? Object.values(requestBody.content)[0] : undefined;
  const answers = Object.entries(responses).flatMap(([status, response]) => {
    if (status === 'default' || !response || '$ref' in response) return [];
    const schema = Object.values(response.content ?? {})[0]?.schema;
    return [`${status}${schema ? ` with ${typeOf(schema)}` : ''}`];
  });
  return (
    <details>
      <summary>
        <span class={`method ${method}`}>{method.toUpperCase()}</span> <code>{path}</code>{' '}
        <span class="hint">{summary}</span>
      </summary>
      <p>
        For {operation['x-access']}. Answers {answers.join(' or ')}.
      </p>
      <Entries
        title="Parameter"
        entries={parameters.filter((entry): entry is ParameterObject => 'name' in entry)}
      />
      <Entries title="Body field" entries={propertiesOf(body?.schema)} />
    </details>
  );
}

function Entries({ title, entries }: { title: string; entries: Entry[] }): VNode | null {
  if (entries.length === 0) return null;
  return (
    <Table
      rows={entries}
      empty=""
      columns={[
        { label: title, cell: ({ name }) => <code>{name}</code> },
        { label: 'Type', cell: ({ schema }) => schema && typeOf(schema) },
        { label: 'Notes', cell: notesOn },
      ]}
    />
  );
}

function propertiesOf(schema: Schema | undefined): Entry[] {
  if (!schema || '$ref' in schema) return [];
  return Object.entries(schema.properties ?? {})
    .filter(([, property]) => !('readOnly' in property))
    .map(([name, property]) => ({
      name,
      schema: property,
      required: schema.required?.includes(name),
    }));
}

function typeOf(schema: Schema): string {
  if ('$ref' in schema) return schema.$ref.split('/').at(-1) ?? '';
  if (schema.allOf?.[0]) return typeOf(schema.allOf[0]);
  if (schema.anyOf) return [...new Set(schema.anyOf.map(typeOf))].join(' or ');
  if (schema.items) return `list of ${typeOf(schema.items)}`;
  return `${schema.enum?.join(' | ') ?? schema.format ?? schema.type ?? 'any'}${schema.nullable ? ' or null' : ''}`;
}

function notesOn({ schema = {}, required, description }: Entry): string {
  const rules: SchemaObject = '$ref' in schema ? {} : schema;
  return [
    required && 'Required.',
    description ?? rules.description,
    rules.maxLength && `${rules.minLength ?? 0} to ${rules.maxLength} characters.`,
    rules.default !== undefined && `Default: ${rules.default}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
