import { line, linkFields, optional, userFields, zodError } from '@rolebook/directory';
import { z } from 'zod';

/** Null puts a field back to its default. */
export const appearanceChanges = z.strictObject({
  name: optional(line(60)).meta({ title: 'Name' }),
  accentColor: optional(
    z
      .string()
      .trim()
      .regex(/^(?:#(?:[\dA-Fa-f]{3}){1,2})?$/, zodError({ code: 'invalid-color' }))
      .overwrite((color) => color.toLowerCase().replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3')),
  ).meta({ title: 'Accent colour' }),
  language: userFields.language.meta({ title: 'Default language' }),
  ...linkFields,
});
export type AppearanceChanges = z.output<typeof appearanceChanges>;
