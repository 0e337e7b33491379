import {
  type DataSource,
  type EntityManager,
  MigrationExecutor,
  type MigrationInterface,
  type QueryRunner,
} from 'typeorm';
import { CreateDirectory1797600000000 } from './migrations/1797600000000-create-directory.js';
import { AddPasswordVersion1797700000000 } from './migrations/1797700000000-add-password-version.js';
import { RefineKeys1797700000001 } from './migrations/1797700000001-refine-keys.js';
import { CreateRecentChanges1797700000002 } from './migrations/1797700000002-create-recent-changes.js';
import { AddLastSeen1797800000000 } from './migrations/1797800000000-add-last-seen.js';
import { DescribeSessions1797800000001 } from './migrations/1797800000001-describe-sessions.js';
import { CreateFactors1797800000002 } from './migrations/1797800000002-create-factors.js';
import { CreateChallenges1797800000003 } from './migrations/1797800000003-create-challenges.js';
import { CreateLinksAndOutbox1797800000010 } from './migrations/1797800000010-create-links-and-outbox.js';
import { CreateDoubtfulEmails1797800000011 } from './migrations/1797800000011-create-doubtful-emails.js';
import { CreateApplications1797900000000 } from './migrations/1797900000000-create-applications.js';
import { CreateGatePasses1797900000001 } from './migrations/1797900000001-create-gate-passes.js';
import { CreateSigningKeys1797900000002 } from './migrations/1797900000002-create-signing-keys.js';
import { CreateOidcGrants1797900000003 } from './migrations/1797900000003-create-oidc-grants.js';
import { AddUserAttributes1798000000000 } from './migrations/1798000000000-add-user-attributes.js';
import { AddProvisionedRoles1798000000001 } from './migrations/1798000000001-add-provisioned-roles.js';
import { CreateHistory1798100000000 } from './migrations/1798100000000-create-history.js';
import { AddApprovers1798100000001 } from './migrations/1798100000001-add-approvers.js';
import { CreateAccessRequests1798100000002 } from './migrations/1798100000002-create-access-requests.js';
import { LinkOidcGrantsToSessions1798200000000 } from './migrations/1798200000000-link-oidc-grants-to-sessions.js';
import { AddClientId1798200000001 } from './migrations/1798200000001-add-client-id.js';
import { ScheduleMail1798200000010 } from './migrations/1798200000010-schedule-mail.js';
import { FindUnconfirmedEmails1798200000020 } from './migrations/1798200000020-find-unconfirmed-emails.js';
import { IndexPosixNumbers1798300000000 } from './migrations/1798300000000-index-posix-numbers.js';
import { AddEmailType1798300000010 } from './migrations/1798300000010-add-email-type.js';
import { RecordPendingMethods1798400000000 } from './migrations/1798400000000-record-pending-methods.js';
import { AddUserLanguage1798500000000 } from './migrations/1798500000000-add-user-language.js';
import { AddApplicationProduct1798500000010 } from './migrations/1798500000010-add-application-product.js';
import { CreateAppearance1798500000020 } from './migrations/1798500000020-create-appearance.js';
import { AddBackchannelLogoutUri1798600000000 } from './migrations/1798600000000-add-backchannel-logout-uri.js';
import { AddClaims1798600000001 } from './migrations/1798600000001-add-claims.js';
import { CreateSignIns1798600000010 } from './migrations/1798600000010-create-sign-ins.js';
import { CreateLogouts1798600000020 } from './migrations/1798600000020-create-logouts.js';
import { AddApisAndServices1798700000000 } from './migrations/1798700000000-add-apis-and-services.js';
import { CreateDeviceCodes1798700000010 } from './migrations/1798700000010-create-device-codes.js';
import { CreateProviders1798800000000 } from './migrations/1798800000000-create-providers.js';
import { RecordSignInTime1798800000001 } from './migrations/1798800000001-record-sign-in-time.js';
import { RecordApplicationMethods1798800000002 } from './migrations/1798800000002-record-application-methods.js';
import { underMigrationLock } from './mysql/mysql.migration-lock.js';
import { readSchemaState } from './schema-state.js';

interface Migration extends MigrationInterface {
  /** The part of `up` that changes rows, which a backup from before the migration needs too. */
  upgradeRows?(manager: EntityManager): Promise<void>;
}

export const MIGRATIONS: (new () => Migration)[] = [
  CreateDirectory1797600000000,
  AddPasswordVersion1797700000000,
  RefineKeys1797700000001,
  CreateRecentChanges1797700000002,
  AddLastSeen1797800000000,
  DescribeSessions1797800000001,
  CreateFactors1797800000002,
  CreateChallenges1797800000003,
  CreateLinksAndOutbox1797800000010,
  CreateDoubtfulEmails1797800000011,
  CreateApplications1797900000000,
  CreateGatePasses1797900000001,
  CreateSigningKeys1797900000002,
  CreateOidcGrants1797900000003,
  AddUserAttributes1798000000000,
  AddProvisionedRoles1798000000001,
  CreateHistory1798100000000,
  AddApprovers1798100000001,
  CreateAccessRequests1798100000002,
  LinkOidcGrantsToSessions1798200000000,
  AddClientId1798200000001,
  ScheduleMail1798200000010,
  FindUnconfirmedEmails1798200000020,
  IndexPosixNumbers1798300000000,
  AddEmailType1798300000010,
  RecordPendingMethods1798400000000,
  AddUserLanguage1798500000000,
  AddApplicationProduct1798500000010,
  CreateAppearance1798500000020,
  AddBackchannelLogoutUri1798600000000,
  AddClaims1798600000001,
  CreateSignIns1798600000010,
  CreateLogouts1798600000020,
  AddApisAndServices1798700000000,
  CreateDeviceCodes1798700000010,
  CreateProviders1798800000000,
  RecordSignInTime1798800000001,
  RecordApplicationMethods1798800000002,
];

/** Safe when several processes start at once. Writes nothing if the schema is current. */
export async function migrate(source: DataSource): Promise<void> {
  const runner = source.createQueryRunner();
  try {
    const { pending } = await readSchemaState(runner);
    if (pending.length === 0) return;
    const executor = new MigrationExecutor(source, runner);
    executor.transaction = 'none';
    const exclusively = source.options.type === 'mysql' ? underMigrationLock : inTransaction;
    await exclusively(runner, () => executor.executePendingMigrations());
  } finally {
    await runner.release();
  }
}

/** Brings up to date the rows, loaded into today's tables, that had only these migrations. */
export async function upgradeRows(
  manager: EntityManager,
  applied: readonly string[],
): Promise<void> {
  for (const Later of MIGRATIONS.filter(({ name }) => !applied.includes(name))) {
    await new Later().upgradeRows?.(manager);
  }
}

function inTransaction(runner: QueryRunner, work: () => Promise<unknown>): Promise<unknown> {
  return runner.manager.transaction(work);
}
