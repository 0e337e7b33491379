import type { ComponentChildren, VNode } from 'preact';
import { useQuery, useScreen } from './screen.js';

export interface Filter {
  name: string;
  label: string;
  type?: 'search' | 'text' | 'date';
  /** Labels by value, in order. The first is what applies without the filter. */
  options?: [value: string, label: string][];
}

/** A search form for the page's own collection, above its results. */
export function Filtered({
  filters,
  path: own,
  children,
}: {
  filters: Filter[];
  /** For a page that is also shown at the address of a refused form. */
  path?: string;
  children: ComponentChildren;
}): VNode {
  const { prefix, path } = useScreen();
  const query = useQuery();
  return (
    <div class="card">
      <form
        method="get"
        action={prefix + (own ?? path)}
        class="filters"
        role="search"
        data-live="results"
      >
        {filters.map((filter) => (
          <FilterInput key={filter.name} {...filter} value={query[filter.name] ?? ''} />
        ))}
        {['sort', 'size'].map(
          (name) =>
            query[name] && <input key={name} type="hidden" name={name} value={query[name]} />,
        )}
        <button>Apply</button>
      </form>
      <div id="results">{children}</div>
    </div>
  );
}

function FilterInput({
  name,
  label,
  type = 'text',
  options,
  value,
}: Filter & { value: string }): VNode {
  const id = `filter-${name}`;
  return (
    <div class={`field ${type}`}>
      <label for={id}>{label}</label>
      {options ? (
        <select id={id} name={name}>
          {options.map(([option, text]) => (
            <option key={option} value={option} selected={option === value}>
              {text}
            </option>
          ))}
        </select>
      ) : (
        <input id={id} name={name} {...{ type: type as 'text' }} value={value} autocomplete="off" />
      )}
    </div>
  );
}
