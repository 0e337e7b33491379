import { formatAttributes, MAX_BULK_USERS } from '@rolebook/directory';
import { type ImportOptions, type ImportReport, warningsToShow } from '@rolebook/transfer';
import { Card, counted, Table } from '@rolebook/web';
import type { VNode } from 'preact';
import { fullNameOf } from '../../users/pages/user-table.js';
import type { UserDto } from '../../users/user.dto.js';
import { ImportForm } from '../../users/bulk/import-form.js';
import { howInvited } from './imported.page.js';

export interface Preview {
  report: ImportReport;
  users: UserDto[];
  /** How many new users would need an invitation. */
  invitable: number;
  canMail: boolean;
  hasSiteAddress: boolean;
}

interface Props extends Preview {
  file?: { id: string; name: string };
  options?: ImportOptions;
}

export function PreviewCard({ file, options, ...preview }: Props): VNode {
  const { report, users } = preview;
  const { created, updated, skipped } = report;
  const warnings = warningsToShow(report);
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
        <input
          type="hidden"
          name="skipUnknownHashes"
          value={String(options?.skipUnknownHashes ?? false)}
        />
        <input type="hidden" name="encoding" value={options?.encoding} />
        <input type="hidden" name="map" value={options?.map} />
        <ConfirmButtons {...preview} />
      </ImportForm>
    </Card>
  );
}

function ConfirmButtons({ report, invitable, canMail, hasSiteAddress }: Preview): VNode {
  const label = `Import ${counted(report.created + report.updated, 'user')}`;
  // The links of so many are not shown, so only the import's own option can invite them, by mail.
  const areMany = invitable > MAX_BULK_USERS;
  const canInvite = invitable > 0 && hasSiteAddress && (canMail || !areMany);
  const advice = (): string => {
    if (!hasSiteAddress) return 'To invite them, set PUBLIC_URL first.';
    if (!canInvite) return 'To invite so many at once, set up mail first.';
    return areMany ? 'Those with an email are mailed a link to choose one.' : howInvited(canMail);
  };
  return (
    <div class="below-list">
      {invitable > 0 && (
        <p>
          {counted(invitable, 'new user')} will have no password. {advice()}
        </p>
      )}
      <div class="buttons">
        {canInvite && (
          <button name={areMany ? 'invite' : 'thenInvite'} value="true" class="primary">
            Import and invite
          </button>
        )}
        <button class={canInvite ? undefined : 'primary'}>{label}</button>
      </div>
    </div>
  );
}
