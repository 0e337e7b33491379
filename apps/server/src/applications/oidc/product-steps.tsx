import type { ClientSettings, Product } from '@rolebook/applications';
import { CopyableBlock, CopyableValues } from '@rolebook/web';
import type { VNode } from 'preact';

interface Props {
  product: Product;
  url: string;
  client: ClientSettings;
}

/** How to set up a known product. `docs/products.md` is made from the same data. */
export function ProductSteps({ product, url, client }: Props): VNode {
  return (
    <div class="setup-steps">
      <ol>
        {product.steps(url, client).map(({ text, code, values }, n) => (
          <li key={text}>
            <p>{withCode(text)}</p>
            {code && <CopyableBlock id={`step-${n + 1}`} label={`step ${n + 1}`} text={code[1]} />}
            {values && <CopyableValues id={`step-${n + 1}`} values={values} />}
          </li>
        ))}
      </ol>
      <ul class="hint">
        {product.notes.map((note) => (
          <li key={note}>{withCode(note)}</li>
        ))}
        <li>
          {product.testedWith
            ? `Tested with ${product.testedWith}.`
            : `Untested: these settings follow the documentation of ${product.title}.`}
        </li>
      </ul>
    </div>
  );
}

function withCode(text: string): (string | VNode)[] {
  return text.split('`').map((part, n) => (n % 2 ? <code key={n}>{part}</code> : part));
}
