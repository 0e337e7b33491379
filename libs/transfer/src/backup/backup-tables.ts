export interface BackupTable {
  name: string;
  /** The first `keyLength` of them are the primary key. */
  columns: string[];
  keyLength: 1 | 2;
}

function table(name: string, columns: string, keyLength: 1 | 2 = 1): BackupTable {
  return { name, columns: columns.split(/\s+/), keyLength };
}

/**
 * In an order that the foreign keys allow. Sessions and failed sign-ins are left out.
 */
export const BACKUP_TABLES = [
  table('counters', 'name value'),
  table('roles', 'id name name_key description search_text permissions'),
  table('role_inclusions', 'role_id included_role_id', 2),
  table(
    'users',
    `id username username_key email email_key first_name last_name last_name_key mobile enabled
    password_hash role_id search_text created_at updated_at`,
  ),
  table('grants', 'user_id role_id ordinal expires_at', 2),
  table(
    'access_tokens',
    'id user_id name secret_hash read_only expires_at created_at last_used_at',
  ),
  table(
    'audit_events',
    'id at actor_id actor_name action target_type target_id target_name deleted_key role_ids changes',
  ),
];
