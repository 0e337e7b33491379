/** What is wrong with a configuration as a whole. */
export const CONFIG_TEXTS = {
  'empty-config': 'must have at least one of the lists roles, applications and providers',
  'name-listed-twice': 'is in this list twice',
  'pruned-role-in-use': 'leaves out {role}, which is still named by {dependents}',
  'roles-may-be-cut-off':
    'would be opened to everyone, so the file may be cut off. If it is whole, end it with the line "..."',
  'list-may-be-cut-off':
    'would lose {count} of {total} items, so the file may be cut off. If it is whole, end it with the line "..."',
} as const;
