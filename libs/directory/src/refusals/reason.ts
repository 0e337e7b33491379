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

/** The English text. A page passes `labelOf` to call the fields as its form does. */
export function explain(
  message: Reason | Phrase,
  labelOf = (field: string): string => field,
): string {
  const parameters: Record<string, unknown> = message;
  const write = (value: Value, separator = ', '): string => {
    if (typeof value !== 'object') return String(value);
    return 'code' in value
      ? explain(value, labelOf)
      : value.map((item) => write(item)).join(separator);
  };
  return pick(TEXTS[message.code], parameters).replace(
    /\{(\w+)\}/g,
    (_placeholder, name: string) =>
      name === 'faults'
        ? summaryOf(parameters.faults as readonly Fault[], labelOf)
        : write(parameters[name] as Value, name === 'alternatives' ? ' or ' : ', '),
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

function summaryOf(faults: readonly Fault[], labelOf: (field: string) => string): string {
  const phrases = faults
    .slice(0, FAULTS_IN_SUMMARY)
    .map(({ field, reason: fault }): Phrase =>
      field ? { code: 'field-fault', field: labelOf(field), fault } : { code: 'body-fault', fault },
    );
  const count = faults.length - phrases.length;
  if (count > 0) phrases.push({ code: 'more-faults', count });
  return phrases.map((phrase) => explain(phrase)).join('; ');
}
