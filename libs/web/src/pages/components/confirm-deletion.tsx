import type { Resource } from '@rolebook/hypermedia';
import type { ComponentChildren, VNode } from 'preact';
import { ActionButton } from './form.js';
import { Link } from './link.js';

interface Props {
  resource: Resource<object>;
  /** What goes with it. */
  children: ComponentChildren;
}

/** Deletes the version that the page shows, or leads back to the resource. */
export function ConfirmDeletion({ resource, children }: Props): VNode {
  return (
    <div class="card narrow">
      <p>{children}</p>
      <div class="buttons">
        <ActionButton
          action={resource.actions().delete}
          version={resource.version?.()}
          class="danger"
        />
        <Link to={resource.links.self} class="button">
          Cancel
        </Link>
      </div>
    </div>
  );
}
