import type { Field } from '@rolebook/hypermedia';
import type { Shown } from '@rolebook/languages';
import type { VNode } from 'preact';
import { entriesIn } from '../../http/form-values.js';
import { useText } from './language.js';
import { useScreen } from './screen.js';

/** More options than these are typed, and not picked from a list of all. */
const FEW = 30;

export function isFew(options: readonly unknown[] | undefined): boolean {
  return options !== undefined && options.length <= FEW;
}

interface PickerProps {
  id: string;
  name: string;
  /** The path of the collection that `pickers.js` searches. */
  from: string;
  value?: string;
  placeholder?: string;
  required?: boolean;
}

export function Picker({ from, placeholder, ...input }: PickerProps): VNode {
  const t = useText();

  const { prefix } = useScreen();
  return (
    <input
      {...input}
      data-suggestions={prefix + from}
      data-list-label={t('Suggestions')}
      placeholder={placeholder ?? t('Type to search')}
      autocomplete="off"
      autocapitalize="off"
    />
  );
}

interface ChoicesProps {
  id: string;
  field: Field;
  prompt: Shown;
  values: string[];
  notes: VNode;
  isInvalid: boolean;
}

/** A box for each option or, of many, for those that are chosen, with an input to add more. */
export function Choices({ id, field, prompt, values, notes, isInvalid }: ChoicesProps): VNode {
  const { name, options = [], suggestions } = field;
  const from = isFew(options) ? undefined : suggestions;
  const chosen = new Set(entriesIn(values).map((value) => value.trim()));
  return (
    <fieldset class="field wide" aria-describedby={`${id}-notes`} lang={prompt.lang}>
      <legend>{prompt.text}</legend>
      {/* So that a form with no box ticked still says "none". */}
      <input type="hidden" name={name} value="" />
      <div class="choices">
        {(from ? [...chosen] : options).map((option) => (
          <label key={option}>
            <input type="checkbox" name={name} value={option} checked={chosen.has(option)} />
            {option}
          </label>
        ))}
      </div>
      {from && (
        <Picker
          id={id}
          name={name}
          from={from}
          aria-label={`Add to ${field.prompt}`}
          aria-invalid={isInvalid || undefined}
        />
      )}
      {notes}
    </fieldset>
  );
}
