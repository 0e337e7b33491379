import type { Reason } from '@rolebook/directory';
import type { Field } from '@rolebook/hypermedia';
import { ENGLISH, type Shown } from '@rolebook/languages';
import type { VNode } from 'preact';
import { refusalText } from '../refusal-text.js';
import { Choices, isFew, Picker } from './choices.js';
import { TextContext, useText } from './language.js';
import { sentence } from './messages.js';
import { timeInput, Zone } from './time.js';

export interface Choice {
  value: string;
  label: string;
  lang?: string;
}

/** What a page adds to a field of the API. */
export interface Wording {
  /** In place of the field's prompt, where two forms on a page have the same. */
  label?: string;
  hint?: string;
  /** The label of a choice's empty option. */
  none?: string;
  autocomplete?: string;
  /** For a page whose one purpose is this field. */
  autofocus?: boolean;
  multiline?: boolean;
  /** Makes it a list to pick from. */
  choices?: readonly Choice[];
}

interface Props {
  id: string;
  field: Field;
  wording?: Wording;
  /** What was sent in a form that was refused. */
  typed?: string[];
  error?: Reason;
  showsStored?: boolean;
}

/** A field whose prompt has no translation is one for admins, and is English throughout. */
export function FormField(props: Props): VNode {
  const t = useText();
  const { field, wording } = props;
  const prompt = wording?.label ? { text: wording.label } : t.lookUp(field.prompt);
  return (
    <TextContext.Provider value={prompt.lang ? ENGLISH : t}>
      <LabelledField {...props} prompt={prompt} />
    </TextContext.Provider>
  );
}

function LabelledField(props: Props & { prompt: Shown }): VNode {
  const t = useText();

  const { id, field, wording, typed, error, showsStored, prompt } = props;
  const stored = [field.value ?? []].flat().map(String);
  if (field.type === 'hidden') return <input type="hidden" name={field.name} value={stored[0]} />;
  const differs =
    showsStored &&
    field.value !== undefined &&
    textOf(typed ?? [], field) !== textOf(stored, field);
  const labelOf = (value: string): string =>
    wording?.choices?.find((choice) => choice.value === value)?.label ?? value;
  const notes = (
    <div id={`${id}-notes`} class="notes">
      {error && <FieldError reason={error} />}
      {differs && (
        <p class="stored">
          {t('Now saved as: {value}', { value: stored.map(labelOf).join(', ') || t('empty') })}
        </p>
      )}
      {wording?.hint && <p class="hint">{wording.hint}</p>}
    </div>
  );
  const values = field.type === 'password' ? [] : (typed ?? stored);
  if (field.options && field.multiple)
    return (
      <Choices
        id={id}
        prompt={prompt}
        field={field}
        values={values}
        notes={notes}
        isInvalid={Boolean(error)}
      />
    );
  const label = (
    <label for={id}>
      {prompt.text}
      {field.type === 'instant' && <Zone />}
    </label>
  );
  const control = <Control {...props} values={values} />;
  const isWide = isMultiline(props);
  return (
    <div class={`field ${field.type}${isWide ? ' wide' : ''}`} lang={prompt.lang}>
      {field.type === 'checkbox' ? [control, label] : [label, control]}
      {notes}
    </div>
  );
}

function FieldError({ reason }: { reason: Reason }): VNode {
  const t = useText();
  const { text, lang } = refusalText(t, reason);
  const fault = sentence(text);
  return (
    <p class="error" lang={lang}>
      {lang ? `${fault}.` : t('{fault}.', { fault })}
    </p>
  );
}

function isMultiline({ field, wording }: Props): boolean {
  return field.multiple || field.type === 'textarea' || Boolean(wording?.multiline);
}

function textOf(values: string[], { multiple }: Field): string {
  return multiple
    ? values
        .join(' ')
        .split(/[\s,]+/)
        .filter(Boolean)
        .join()
    : (values.at(-1) ?? '').replaceAll('\r\n', '\n');
}

function Control({ id, field, wording, error, values }: Props & { values: string[] }): VNode {
  const t = useText();

  const { name, type, options, required, multiple } = field;
  const value = values.at(-1) ?? '';
  const shared = {
    id,
    name,
    'aria-describedby': `${id}-notes`,
    'aria-invalid': error ? true : undefined,
    autofocus: Boolean(error) || wording?.autofocus,
  };
  if (type === 'checkbox') {
    return (
      <>
        <input type="hidden" name={name} value="false" />
        <input {...shared} type="checkbox" value="true" checked={value === 'true'} />
      </>
    );
  }
  if (type === 'file') return <input {...shared} type="file" required={required} />;
  if (type === 'instant')
    return <input {...shared} {...timeInput('instant', value)} required={required} />;
  if (field.suggestions && !isFew(options))
    return (
      <Picker
        {...shared}
        from={field.suggestions}
        value={value}
        placeholder={wording?.none}
        required={required}
      />
    );
  const choices =
    wording?.choices ?? options?.map((option): Choice => ({ value: option, label: option }));
  if (choices) {
    return (
      <select {...shared} required={required}>
        <option value="">{wording?.none ?? t('Choose…')}</option>
        {choices.map((choice) => (
          <option
            key={choice.value}
            value={choice.value}
            lang={choice.lang}
            selected={choice.value === value}
          >
            {choice.label}
          </option>
        ))}
      </select>
    );
  }
  if (isMultiline({ id, field, wording })) {
    const text = values.join('\n');
    return <textarea {...shared} rows={multiple || text.includes('\n') ? 5 : 2} value={text} />;
  }
  const autocomplete = wording?.autocomplete ?? (type === 'password' ? 'new-password' : 'off');
  // An email input would rewrite an address with an international domain.
  const inputType = { number: 'number', password: 'password', tel: 'tel' }[String(type)] ?? 'text';
  return (
    <input
      {...shared}
      type={inputType as 'text'}
      inputMode={type === 'email' ? 'email' : undefined}
      value={value}
      min={field.min}
      max={field.max}
      required={required}
      autocomplete={autocomplete}
      autocapitalize="off"
    />
  );
}
