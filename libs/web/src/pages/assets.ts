import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Injectable } from '@nestjs/common';

const TYPES = {
  'base.css': 'text/css; charset=utf-8',
  'components.css': 'text/css; charset=utf-8',
  'enhance.js': 'text/javascript; charset=utf-8',
  'pickers.js': 'text/javascript; charset=utf-8',
  'times.js': 'text/javascript; charset=utf-8',
  'icon.svg': 'image/svg+xml',
};

export type AssetName = keyof typeof TYPES;

@Injectable()
export class Assets {
  readonly files = new Map(
    Object.entries(TYPES).map(([name, type]) => [
      name,
      { type, content: readFileSync(new URL(`./assets/${name}`, import.meta.url), 'utf8') },
    ]),
  );
  /** Goes into each asset's URL, so that browsers can keep them for good. */
  readonly version = hash('sha1', JSON.stringify([...this.files])).slice(0, 8);
}
