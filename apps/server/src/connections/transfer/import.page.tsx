import { explain } from '@rolebook/directory';
import type { ImportOptions, RowFault } from '@rolebook/transfer';
import { Card, Heading, Table, type View } from '@rolebook/web';
import type { VNode } from 'preact';
import { ColumnMenus } from './column-menus.js';
import { ImportForm } from '../../users/bulk/import-form.js';
import { type Preview, PreviewCard } from './import-preview.js';

export interface ImportState {
  options?: ImportOptions;
  file?: { id: string; name: string };
  columns?: ReadonlyMap<string, string | undefined>;
  faults?: readonly RowFault[];
  preview?: Preview;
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
      {state.preview && <PreviewCard {...state} {...state.preview} />}
      {state.faults && <Faults faults={state.faults} />}
      <div class="card narrow">
        <UploadForm {...state} />
      </div>
    </>
  );
  return { title: 'Import users', section: 'users', content };
}

function UploadForm({ file, options, preview, columns, faults }: ImportState): VNode {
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
          checked={options ? options.createRoles : true}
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
