import { explain, formatAttributes } from '@rolebook/directory';
import type { ImportOptions, ImportReport, RowFault } from '@rolebook/transfer';
import { Card, counted, Heading, Table, useScreen, type View } from '@rolebook/web';
import type { ComponentChildren, VNode } from 'preact';
import { fullNameOf } from '../../users/pages/user-table.js';
import type { UserDto } from '../../users/user.dto.js';
import { ColumnMenus } from './column-menus.js';

export interface ImportState {
  canMail: boolean;
  options?: ImportOptions;
  file?: { id: string; name: string };
  columns?: ReadonlyMap<string, string | undefined>;
  faults?: readonly RowFault[];
  preview?: { report: ImportReport; users: UserDto[] };
}

const FAULTS_SHOWN = 500;
const EXISTING = { fail: 'Refuse the file', skip: 'Skip them', update: 'Update them' };

export function importView(state: ImportState): View {
  const content = (
    <>
      <Heading
        title="Import users"
        subtitle="From a spreadsheet, htpasswd or another system's export. Nothing is written until you confirm."
        parent={['Users', '/users']}
      />
      {state.preview && <Preview {...state} {...state.preview} />}
      {state.faults && <Faults faults={state.faults} />}
      <div class="card narrow">
        <UploadForm {...state} />
      </div>
    </>
  );
  return { title: 'Import users', section: 'users', content };
}

function ImportForm({
  file,
  children,
}: Pick<ImportState, 'file'> & { children: ComponentChildren }): VNode {
  const { prefix } = useScreen();
  return (
    <form
      method="post"
      action={`${prefix}/users/import`}
      enctype="multipart/form-data"
      class="fields single"
    >
      {file && <input type="hidden" name="keptFile" value={file.id} />}
      {children}
    </form>
  );
}

function UploadForm({ file, options, preview, canMail, columns, faults }: ImportState): VNode {
  return (
    <ImportForm file={file}>
      <div class="field">
        <label for="file">File</label>
        <input id="file" name="file" type="file" required={!file} aria-describedby="file-notes" />
        <div id="file-notes" class="notes">
          <p class="hint">
            {file
              ? `Leave it empty to use ${file.name} again.`
              : 'A CSV file needs a username or email column. It may also have first name, last name, mobile, department, job title, enabled, role, roles, and password or password hash.'}
          </p>
        </div>
      </div>
      <div class="field">
        <label for="existing">If users exist already</label>
        <select id="existing" name="existing">
          {Object.entries(EXISTING).map(([value, label]) => (
            <option key={value} value={value} selected={value === options?.existing}>
              {label}
            </option>
          ))}
        </select>
      </div>
      <div class="field checkbox">
        <input
          id="createRoles"
          name="createRoles"
          type="checkbox"
          value="true"
          checked={options?.createRoles}
        />
        <label for="createRoles">Create missing roles</label>
      </div>
      <div class="field checkbox">
        <input
          id="skipUnknownHashes"
          name="skipUnknownHashes"
          type="checkbox"
          value="true"
          checked={options?.skipUnknownHashes}
        />
        <label for="skipUnknownHashes">Leave out hashes that cannot be verified</label>
      </div>
      {canMail && (
        <div class="field checkbox">
          <input id="invite" name="invite" type="checkbox" value="true" checked={options?.invite} />
          <label for="invite">Mail an invitation to new users who have no password</label>
        </div>
      )}
      <div class="field">
        <label for="encoding">Text encoding</label>
        <input
          id="encoding"
          name="encoding"
          value={options?.encoding}
          aria-describedby="encoding-notes"
        />
        <div id="encoding-notes" class="notes">
          <p class="hint">
            Leave it empty, unless names look wrong in the preview. Then try the encoding of the
            file's language, such as windows-1250 or shift_jis.
          </p>
        </div>
      </div>
      {columns && columns.size > 0 && (
        <ColumnMenus columns={columns} map={options?.map} isOpen={faults !== undefined} />
      )}
      <div class="submit">
        <button name="dryRun" value="true" class={preview ? undefined : 'primary'}>
          Preview
        </button>
      </div>
    </ImportForm>
  );
}

function Preview({
  file,
  options,
  report,
  users,
}: ImportState & NonNullable<ImportState['preview']>): VNode {
  const { created, updated, skipped, warnings } = report;
  return (
    <Card title={`Preview of ${file?.name}`}>
      <p>
        <strong>
          {created} to create, {updated} to update, {skipped} to skip.
        </strong>
        {` Read as ${report.format}: ${report.disabled} disabled, ${report.withoutPassword} with no password.`}
        {created + updated > users.length && ` These are the first ${users.length}.`}
      </p>
      {warnings.length > 0 && (
        <div class="notice warning">
          <ul>
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </div>
      )}
      <Table
        rows={users}
        empty="The file would change no one."
        columns={[
          { label: 'Username', cell: (user) => <span class="name">{user.username}</span> },
          { label: 'Name', cell: fullNameOf },
          { label: 'Email', cell: (user) => user.email },
          { label: 'Mobile', cell: (user) => user.mobile },
          { label: 'Roles', cell: (user) => user.roles.map(({ data }) => data.name).join(', ') },
          {
            label: 'Attributes',
            cell: (user) => formatAttributes(user.attributes).replaceAll('\n', '; '),
          },
          { label: 'Enabled', cell: (user) => (user.enabled ? 'Yes' : 'No') },
        ]}
      />
      <ImportForm file={file}>
        <input type="hidden" name="existing" value={options?.existing} />
        <input type="hidden" name="createRoles" value={String(options?.createRoles ?? false)} />
        <input type="hidden" name="invite" value={String(options?.invite ?? false)} />
        <input
          type="hidden"
          name="skipUnknownHashes"
          value={String(options?.skipUnknownHashes ?? false)}
        />
        <input type="hidden" name="encoding" value={options?.encoding} />
        <input type="hidden" name="map" value={options?.map} />
        <div class="submit footer">
          <button class="primary">Import {counted(created + updated, 'user')}</button>
        </div>
      </ImportForm>
    </Card>
  );
}

function Faults({ faults }: { faults: readonly RowFault[] }): VNode {
  return (
    <Card
      title={faults.length > FAULTS_SHOWN ? `The first ${FAULTS_SHOWN} faults` : 'What to mend'}
    >
      <Table
        rows={faults.slice(0, FAULTS_SHOWN)}
        empty=""
        columns={[
          { label: 'Where', cell: ({ row }) => <span class="name">Row {row}</span> },
          { label: 'Field', cell: ({ field }) => <code>{field}</code> },
          { label: 'Fault', cell: ({ reason }) => explain(reason) },
        ]}
      />
    </Card>
  );
}
