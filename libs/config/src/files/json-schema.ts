import { z } from 'zod';
import { configDocument } from '../model/document.js';
import { secretReference } from './secrets.js';

type Schema = z.core.JSONSchema.BaseSchema;

/** The draft that most editors know. */
const target = 'draft-7';

/** For editors. It has what a file may say, without the fields that are only ignored. */
export function configJsonSchema(): Schema {
  const { anyOf: references = [] } = z.toJSONSchema(secretReference, { target });
  const override = ({ jsonSchema }: { jsonSchema: Schema }): void => {
    const { properties = {} } = jsonSchema;
    for (const [name, field] of Object.entries(properties)) {
      if (typeof field !== 'object') continue;
      if (field.readOnly) delete properties[name];
      else if (name === 'clientSecret') {
        // The format is a hint for forms, which validators do not know.
        const { format: _format, ...text } = field;
        properties[name] = { anyOf: [text, ...references] };
      }
    }
  };
  const schema = z.toJSONSchema(configDocument, { io: 'input', target, override });
  return { title: "Rolebook's roles, applications and providers", ...schema };
}
