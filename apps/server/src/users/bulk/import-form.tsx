import { useScreen } from '@rolebook/web';
import type { ComponentChildren, VNode } from 'preact';

interface Props {
  /** The upload that the server has kept from the step before. */
  file?: { id: string };
  children: ComponentChildren;
}

export function ImportForm({ file, children }: Props): VNode {
  const { prefix } = useScreen();
  return (
    <form
      method="post"
      action={`${prefix}/users/import`}
      enctype="multipart/form-data"
      class="fields single"
    >
      {file && <input type="hidden" name="keptFile" value={file.id} />}
      {children}
    </form>
  );
}

/** Leads from another page straight to a preview, with the import page's defaults. */
export function QuickImportForm(): VNode {
  return (
    <ImportForm>
      <input type="hidden" name="createRoles" value="true" />
      <div class="buttons">
        <input name="file" type="file" required aria-label="File to import" />
        <button name="dryRun" value="true">
          Preview
        </button>
      </div>
    </ImportForm>
  );
}
