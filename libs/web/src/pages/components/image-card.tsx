import type { Actions } from '@rolebook/hypermedia';
import type { VNode } from 'preact';
import { ActionButton, ActionForm } from './form.js';
import { sentence } from './messages.js';
import { Card } from './parts.js';
import { useScreen } from './screen.js';

interface Props {
  noun: 'logo' | 'icon';
  /** The image's path, if there is one. */
  src: string | undefined;
  actions: Actions;
}

/** Shows the logo or an icon, with the forms that replace and remove it. */
export function ImageCard({ noun, src, actions }: Props): VNode {
  const { prefix } = useScreen();
  return (
    <Card title={sentence(noun)}>
      {src && (
        <div class="image-preview">
          <img src={prefix + src} alt={`The present ${noun}`} />
          <ActionButton action={actions[`delete-${noun}`]} class="small danger quiet" />
        </div>
      )}
      <ActionForm
        action={actions[`set-${noun}`]}
        wording={{
          file: {
            hint: 'PNG, JPEG, WebP or SVG, up to 256 KB.',
          },
        }}
        class="single"
      />
    </Card>
  );
}
