import { type AccessChange, examplesOf } from '@rolebook/config';
import { ConfirmationNeeded, sentence, Table } from '@rolebook/web';
import type { VNode } from 'preact';

const ROWS_SHOWN = 100;

/** Stops a page's form with a question, if someone would lose access or become an admin. */
export function confirmAccess(changes: readonly AccessChange[]): void {
  const grave = changes.filter(isGrave);
  if (grave.length === 0) return;
  throw new ConfirmationNeeded(
    'Save this change of access?',
    <Table
      rows={[...grave, ...changes.filter((change) => !isGrave(change))]}
      limit={ROWS_SHOWN}
      empty=""
      columns={[
        { label: 'Access', cell: subject },
        { label: 'Who loses it', cell: (change) => users(change.lost, examplesOf(change).losers) },
        {
          label: 'Who gains it',
          cell: (change) => users(change.gained, examplesOf(change).gainers),
        },
      ]}
    />,
    { confirm: 'Save anyway' },
  );
}

function isGrave({ type, name, lost }: AccessChange): boolean {
  return lost > 0 || (type === 'role' && name === 'ADMIN');
}

function subject({ type, name }: AccessChange): VNode {
  return (
    <span>
      {sentence(type)} <strong>{name}</strong>
    </span>
  );
}

function users(count: number, examples: readonly string[]): string {
  if (count === 0) return 'No one';
  const more = count - examples.length;
  return examples.join(', ') + (more > 0 ? ` and ${more.toLocaleString('en')} more` : '');
}
