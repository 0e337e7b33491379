import type { VNode } from 'preact';
import { Table } from './table.js';

interface Copyable {
  id: string;
  /** Tells its button from the others, for screen readers. */
  label: string;
}

/** Hidden until the script finds a clipboard. */
function CopyButton({ id, label }: Copyable): VNode {
  return (
    <button type="button" class="small" data-copy={id} hidden>
      Copy<span class="unseen"> {label}</span>
    </button>
  );
}

export function CopyableBlock({ id, label, text }: Copyable & { text: string }): VNode {
  return (
    <div class="copyable block">
      <pre id={id}>{text}</pre>
      <CopyButton id={id} label={label} />
    </div>
  );
}

export function CopyableValues({
  id,
  values,
}: {
  id: string;
  values: Record<string, string>;
}): VNode {
  const rows = Object.entries(values).map(([label, value], n) => ({
    id: `${id}-${n}`,
    label,
    value,
  }));
  return (
    <div class="copyable-values">
      <Table
        rows={rows}
        empty=""
        columns={[
          { label: 'Setting', cell: ({ label }) => label },
          {
            label: 'Value',
            cell: (row) => (
              <span class="copyable">
                <code id={row.id}>{row.value}</code>
                <CopyButton id={row.id} label={row.label} />
              </span>
            ),
          },
        ]}
      />
    </div>
  );
}
