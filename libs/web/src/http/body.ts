import { isUtf8 } from 'node:buffer';
import { HttpStatus } from '@nestjs/common';
import { parse } from '@rolebook/directory';
import { type Field, fieldsOf, MEDIA_TYPES } from '@rolebook/hypermedia';
import type { z } from 'zod';
import { formValues } from './form-values.js';
import { HttpRefusal } from './http-refusal.js';
import { type BodyLimits, readBytes } from './read-bytes.js';
import type { Request } from './request.js';

export const FORM_TYPE = 'application/x-www-form-urlencoded';
export interface BodyRules extends BodyLimits {
  /** A refusal names the first two. */
  types: readonly string[];
  /** Within its bytes, a body could still hold enough faults to make their report expensive. */
  values: number;
}

const API_BODY: BodyRules = {
  types: [
    MEDIA_TYPES.json,
    FORM_TYPE,
    MEDIA_TYPES.hal,
    MEDIA_TYPES.halForms,
    'application/merge-patch+json',
  ],
  bytes: 1024 * 1024,
  milliseconds: 10_000,
  tooLarge: { code: 'body-too-large', mebibytes: 1 },
  values: 20_000,
};
const MAX_DEPTH = 16;

/** The body, checked against the schema. */
export async function readInput<T>(request: Request, schema: z.ZodType<T>): Promise<T> {
  return parse(schema, await readBody(request, fieldsOf(schema)));
}

/** A form stays on `request.body` as it was sent, for the page that may have to show it again. */
async function readBody(request: Request, fields: readonly Field[]): Promise<unknown> {
  const { type, text } = await readText(request, API_BODY);
  if (type !== FORM_TYPE) return withinLimits(parseJson(text));
  const form = parseForm(text);
  request.body = form;
  request.formFields = fields;
  return withinLimits(formValues(form, fields));
}

/** A body of JSON, for a protocol that has a type and limits of its own. */
export async function readJson(request: Request, rules: BodyRules): Promise<unknown> {
  return withinLimits(parseJson((await readText(request, rules)).text), rules.values);
}

async function readText(
  { headers, raw }: Request,
  rules: BodyRules,
): Promise<{ type: string; text: string }> {
  const { 'content-type': contentType = '', 'content-encoding': encoding = 'identity' } = headers;
  const type = contentType.split(';', 1)[0]?.trim().toLowerCase() ?? '';
  const bytes = await readBytes(raw, rules, headers['content-length']);
  if (bytes.length === 0 && type !== FORM_TYPE)
    throw new HttpRefusal(HttpStatus.BAD_REQUEST, { code: 'empty-body' });
  if (!rules.types.includes(type) || encoding !== 'identity') {
    throw new HttpRefusal(HttpStatus.UNSUPPORTED_MEDIA_TYPE, {
      code: 'unsupported-media-type',
      alternatives: rules.types.slice(0, 2),
    });
  }
  if (!isUtf8(bytes)) throw new HttpRefusal(HttpStatus.BAD_REQUEST, { code: 'body-not-utf8' });
  return { type, text: bytes.toString().replace(/^\uFEFF/, '') };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the body, which may hold a password.
    const position = /at position (\d+)/.exec(String(error))?.[1];
    throw new HttpRefusal(
      HttpStatus.BAD_REQUEST,
      position
        ? { code: 'invalid-json', variant: 'located', position }
        : { code: 'invalid-json', variant: 'unlocated' },
    );
  }
}

function parseForm(text: string): URLSearchParams {
  if (/^\s*[{[]/.test(text)) {
    throw new HttpRefusal(HttpStatus.BAD_REQUEST, {
      code: 'json-sent-as-form',
      type: MEDIA_TYPES.json,
    });
  }
  try {
    // URLSearchParams would replace escapes that are not UTF-8 in silence.
    for (const escapes of text.match(/(?:%[\da-f]{2})+/gi) ?? []) decodeURIComponent(escapes);
  } catch {
    throw new HttpRefusal(HttpStatus.BAD_REQUEST, { code: 'form-not-utf8' });
  }
  const form = new URLSearchParams(text);
  if (form.size > API_BODY.values) throw tooManyValues(API_BODY.values);
  return form;
}

function withinLimits(body: unknown, maxValues = API_BODY.values): unknown {
  let values = 0;
  const visit = (value: unknown, depth: number): void => {
    if (++values > maxValues) throw tooManyValues(maxValues);
    if (depth > MAX_DEPTH) throw new HttpRefusal(HttpStatus.BAD_REQUEST, { code: 'body-too-deep' });
    if (typeof value !== 'object' || value === null) return;
    for (const inner of Object.values(value)) visit(inner, depth + 1);
  };
  visit(body, 0);
  return body;
}

function tooManyValues(limit: number): Error {
  return new HttpRefusal(HttpStatus.BAD_REQUEST, { code: 'too-many-values', max: limit });
}

/** A form with whatever fields it has. */
export async function readForm(request: Request): Promise<URLSearchParams> {
  await readBody(request, []);
  if (request.body instanceof URLSearchParams) return request.body;
  throw new HttpRefusal(HttpStatus.UNSUPPORTED_MEDIA_TYPE, {
    code: 'form-required',
    type: FORM_TYPE,
  });
}
