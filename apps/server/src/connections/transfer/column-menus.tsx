import { mapTargetsFor } from '@rolebook/transfer';
import type { VNode } from 'preact';

/** A menu for each of the file's columns. Only a choice that differs from the import's own is sent. */
export function ColumnMenus({
  columns,
  map = '',
  isOpen,
}: {
  columns: ReadonlyMap<string, string | undefined>;
  map?: string;
  isOpen: boolean;
}): VNode {
  const chosen = map.split(/\r?\n/);
  // A choice that came with the request may name any attribute.
  const targetsOf = (header: string, index: number, field?: string): string[] => [
    ...new Set([
      ...mapTargetsFor(header, index),
      ...(field && chosen.includes(`${header}=${field}`) ? [field] : []),
    ]),
  ];
  return (
    <details open={isOpen}>
      <summary>Columns</summary>
      <div class="fields">
        {[...columns].map(([header, field], n) => (
          <div class="field" key={header}>
            <label for={`map-${n}`}>{header}</label>
            <select id={`map-${n}`} name="map">
              <option value="">
                {chosen.includes(`${header}=${field}`)
                  ? 'As its name says'
                  : `As found: ${field ?? 'not known'}`}
              </option>
              {targetsOf(header, n, field).map((target) => (
                <option
                  key={target}
                  value={`${header}=${target}`}
                  selected={chosen.includes(`${header}=${target}`)}
                >
                  {target}
                </option>
              ))}
            </select>
          </div>
        ))}
      </div>
    </details>
  );
}
