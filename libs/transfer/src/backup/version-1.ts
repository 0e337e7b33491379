// What a file of format version 1 leaves unsaid.

export const VERSION_1_MIGRATIONS = ['CreateDirectory1797600000000'];

export const VERSION_1_COLUMNS = new Map(
  Object.entries({
    counters: 'name value',
    roles: 'id name name_key description search_text permissions',
    role_inclusions: 'role_id included_role_id',
    users: `id username username_key email email_key first_name last_name last_name_key mobile
      enabled password_hash role_id search_text created_at updated_at`,
    grants: 'user_id role_id ordinal expires_at',
    access_tokens: 'id user_id name secret_hash read_only expires_at created_at last_used_at',
    audit_events: `id at actor_id actor_name action target_type target_id target_name deleted_key
      role_ids changes`,
  }).map(([table, columns]) => [table, columns.split(/\s+/)]),
);
