// Renews config.schema.json from the Zod schemas.
import { writeFileSync } from 'node:fs';
import { configJsonSchema } from '../dist/libs/config/src/index.js';

writeFileSync('config.schema.json', JSON.stringify(configJsonSchema()));
