import { applicationChanges } from '@rolebook/applications';
import { roleReplacement, username } from '@rolebook/directory';
import { newProvider } from '@rolebook/providers';
import { z } from 'zod';

export const LISTS = ['roles', 'applications', 'providers'] as const;
export type ListName = (typeof LISTS)[number];

const role = roleReplacement.extend({
  members: z.array(username).optional().describe('The usernames of its permanent direct members.'),
});

/** An item is known by its name, so no product may choose that. */
const application = applicationChanges.extend({ name: applicationChanges.shape.name.unwrap() });

/** One that exists keeps its secret. */
const provider = newProvider.partial({ clientSecret: true });

/** The wanted state, as the API's own schemas describe each item. */
export const configDocument = z.strictObject({
  $schema: z.string().optional(),
  roles: z.array(role).optional(),
  applications: z.array(application).optional(),
  providers: z.array(provider).optional(),
});
export type ConfigDocument = z.output<typeof configDocument>;
export type ItemOf<List extends ListName> = NonNullable<ConfigDocument[List]>[number];
