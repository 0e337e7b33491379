import { CATALOGUE, PHRASES } from './catalogue/index.js';

/** Why something is refused: a code and its parameters, as in `{ code: 'too-short', min: 8 }`. */
export type Reason = MessageIn<typeof CATALOGUE>;
export type Phrase = MessageIn<typeof PHRASES>;

export interface Fault {
  field: string;
  reason: Reason;
}

type MessageIn<Texts> = {
  [Code in keyof Texts]: { code: Code } & ParametersOf<Texts[Code]>;
}[keyof Texts];

type ParametersOf<T> = T extends string
  ? Values<NamesIn<T>>
  : T extends Plural
    ? Values<NamesIn<T['one' | 'other']> | 'count'>
    : { [Variant in keyof T]: { variant: Variant } & ParametersOf<T[Variant]> }[keyof T];

type NamesIn<T> = T extends `${string}{${infer Name}}${infer Rest}` ? Name | NamesIn<Rest> : never;

type Values<Names extends string> = {
  [Name in Names]: Name extends 'count' ? number : Name extends 'faults' ? readonly Fault[] : Value;
};

type Value = string | number | Reason | Phrase | readonly Value[];
type Plural = { one: string; other: string };
type Text = string | { readonly [variant: string]: Text };

const TEXTS = { ...CATALOGUE, ...PHRASES };
const FAULTS_IN_SUMMARY = 3;

/** Writes one text of the catalogue in another language. Its key is `code`, or `code.variant`. */
type Translation = (key: string, values: Record<string, string | number>) => string;

/**
 * The text, in English unless there is a `translation`. A page passes `labelOf` to call the fields as
 * its form does.
 */
export function explain(
  message: Reason | Phrase,
  labelOf = (field: string): string => field,
  translation?: Translation,
): string {
  const parameters: Record<string, unknown> = message;
  const write = (value: Value, separator = ', '): string => {
    if (typeof value !== 'object') return String(value);
    return 'code' in value
      ? explain(value, labelOf, translation)
      : value.map((item) => write(item)).join(separator);
  };
  const valueOf = (name: string): string | number => {
    const value = parameters[name];
    if (name === 'faults') return write(summaryOf(value as readonly Fault[], labelOf), '; ');
    if (typeof value === 'number') return value;
    return write(value as Value, name === 'alternatives' && !translation ? ' or ' : ', ');
  };
  if (translation) {
    const key = 'variant' in message ? `${message.code}.${message.variant}` : message.code;
    const values = Object.keys(parameters).map((name) => [name, valueOf(name)]);
    return translation(key, Object.fromEntries(values));
  }
  return pick(TEXTS[message.code], parameters).replace(/\{(\w+)\}/g, (_placeholder, name: string) =>
    String(valueOf(name)),
  );
}

/** A fault as clients see it. An import's fault keeps its `row`. */
export function describeFault({ reason, ...place }: Fault): {
  field: string;
  code: string;
  message: string;
} {
  return { ...place, code: reason.code, message: explain(reason) };
}

/** Every code in alphabetical order, with the texts that it can have. */
export function listCodes(): { code: string; texts: string[] }[] {
  const textsIn = (text: Text): string[] =>
    typeof text === 'string' ? [text] : Object.values(text).flatMap(textsIn);
  return Object.entries(CATALOGUE)
    .map(([code, text]) => ({ code, texts: textsIn(text) }))
    .toSorted((a, b) => (a.code < b.code ? -1 : 1));
}

function pick(text: Text, parameters: Record<string, unknown>): string {
  if (typeof text === 'string') return text;
  const pluralForm = parameters.count === 1 ? 'one' : 'other';
  return pick(text['other' in text ? pluralForm : String(parameters.variant)] as Text, parameters);
}

function summaryOf(faults: readonly Fault[], labelOf: (field: string) => string): Phrase[] {
  const phrases = faults
    .slice(0, FAULTS_IN_SUMMARY)
    .map(({ field, reason: fault }): Phrase =>
      field ? { code: 'field-fault', field: labelOf(field), fault } : { code: 'body-fault', fault },
    );
  const count = faults.length - phrases.length;
  if (count > 0) phrases.push({ code: 'more-faults', count });
  return phrases;
}
