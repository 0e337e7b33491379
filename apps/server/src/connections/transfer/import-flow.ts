import { Injectable } from '@nestjs/common';
import { PasswordLinksService } from '@rolebook/credentials';
import { parse, Refusal, type UserDetails } from '@rolebook/directory';
import { newSecret } from '@rolebook/passwords';
import { bufferSource, importOptions, ImportRefused, ImportService } from '@rolebook/transfer';
import { isShownOnForm, PageRenderer, type Request, readUpload, type Upload } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { LRUCache } from 'lru-cache';
import { UserAssembler } from '../../users/user.assembler.js';
import { type ImportState, importView } from './import.page.js';
import { FILE_LIMITS, HTTP_LIMITS, MAX_FILE_BYTES } from './upload.js';

interface KeptFile {
  id: string;
  name: string;
  bytes: Buffer;
}

/** The import page's steps: upload, preview, confirm. */
@Injectable()
export class ImportFlow {
  /** A browser cannot refill a file input, so each admin's last upload waits here for a while. */
  private readonly kept = new LRUCache<number, KeptFile>({
    maxSize: MAX_FILE_BYTES + 1,
    sizeCalculation: ({ bytes }) => bytes.length + 1,
    ttl: 15 * 60_000,
    ttlAutopurge: true,
  });

  constructor(
    private readonly imports: ImportService,
    private readonly assembler: UserAssembler,
    private readonly links: PasswordLinksService,
    private readonly pages: PageRenderer,
  ) {}

  async submit(
    actor: UserDetails,
    request: Request,
    reply: FastifyReply,
  ): Promise<string | undefined> {
    const state: ImportState = { canMail: this.links.canMail };
    try {
      const upload = await readUpload(request, FILE_LIMITS);
      const { keptFile, ...fields } = upload.fields;
      // The menus were about the file before.
      if (upload.file && keptFile) delete fields.map;
      const options = (state.options = parse(importOptions, fields));
      const file = (state.file = this.fileOf(actor, upload, keptFile));
      const { report, sample } = await this.imports.import(
        actor,
        bufferSource(file.bytes),
        options,
        { limits: HTTP_LIMITS, onColumns: (columns) => (state.columns = columns) },
      );
      if (options.dryRun) {
        const users = sample.map((user) => this.assembler.toResource(user, actor).data);
        return this.pages.render(
          importView({ ...state, preview: { report, users } }),
          request,
          reply,
        );
      }
      this.kept.delete(actor.id);
      const text = `Imported: ${report.created} created, ${report.updated} updated, ${report.skipped} skipped.`;
      this.pages.redirect('/users', { text }, request, reply);
      return undefined;
    } catch (error) {
      if (!isShownOnForm(error)) throw error;
      if (error instanceof ImportRefused) state.faults = error.faults;
      return this.pages.renderRefused(importView(state), error, request, reply);
    }
  }

  private fileOf(
    actor: UserDetails,
    { file, filename }: Upload,
    keptId: string | undefined,
  ): KeptFile {
    if (file) {
      const fresh = { id: newSecret(), name: filename ?? 'the upload', bytes: file };
      this.kept.set(actor.id, fresh);
      return fresh;
    }
    const kept = this.kept.get(actor.id);
    if (kept && kept.id === keptId) return kept;
    throw new Refusal('invalid', keptId ? { code: 'file-not-kept' } : { code: 'file-required' });
  }
}
