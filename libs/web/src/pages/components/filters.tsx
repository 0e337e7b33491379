import type { ComponentChildren, VNode } from 'preact';
import { isFew, Picker } from './choices.js';
import { useText } from './language.js';
import { useQuery, useScreen } from './screen.js';
import { timeInput, type TimeKind, Zone } from './time.js';

export interface Filter {
  name: string;
  label: string;
  type?: 'search' | 'text' | TimeKind;
  /** Labels by value, in order. The first is what applies without the filter. */
  options?: [value: string, label: string][];
  /** The collection to search as it is typed, unless there are only a few options. */
  suggestions?: string;
  /** The filters that typing in this one empties, with spaces between their names. */
  excludes?: string;
}

/** A search form for the page's own collection, above its results. */
export function Filtered({
  filters,
  children,
}: {
  filters: Filter[];
  children: ComponentChildren;
}): VNode {
  const { prefix, address } = useScreen();
  const query = useQuery();
  const t = useText();

  return (
    <div class="card">
      <form
        method="get"
        action={prefix + address}
        class="filters"
        role="search"
        data-live="results"
        data-failed={t('Press Apply to search.')}
      >
        {filters.map((filter) => (
          <FilterInput key={filter.name} {...filter} value={query[filter.name] ?? ''} />
        ))}
        {['sort', 'size'].map(
          (name) =>
            query[name] && <input key={name} type="hidden" name={name} value={query[name]} />,
        )}
        <button>{t('Apply')}</button>
      </form>
      <div id="results">{children}</div>
    </div>
  );
}

type InputProps = Filter & { value: string };

function FilterInput(props: InputProps): VNode {
  const { name, label, type = 'text' } = props;
  const isTime = type !== 'text' && type !== 'search';
  return (
    <div class={`field ${isTime ? 'time' : type}`}>
      <label for={`filter-${name}`}>
        {label}
        {isTime && <Zone />}
      </label>
      <Control {...props} />
    </div>
  );
}

function Control({
  name,
  type = 'text',
  options,
  suggestions,
  excludes,
  value,
}: InputProps): VNode {
  const shared = { id: `filter-${name}`, name, 'data-excludes': excludes };
  if (type !== 'text' && type !== 'search')
    return <input {...shared} {...timeInput(type, value)} />;
  if (suggestions && !isFew(options))
    return <Picker {...shared} from={suggestions} value={value} />;
  if (!options) return <input {...shared} type={type as 'text'} value={value} autocomplete="off" />;
  return (
    <select {...shared}>
      {options.map(([option, text]) => (
        <option key={option} value={option} selected={option === value}>
          {text}
        </option>
      ))}
    </select>
  );
}
