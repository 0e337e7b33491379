import { Injectable } from '@nestjs/common';
import { ApplicationCatalog } from '@rolebook/applications';
import { PasswordLinksService } from '@rolebook/credentials';
import { MAX_BULK_USERS, parse, Refusal, type UserDetails } from '@rolebook/directory';
import { newSecret } from '@rolebook/passwords';
import { SiteAddress } from '@rolebook/settings';
import {
  bufferSource,
  importOptions,
  ImportRefused,
  type ImportResult,
  ImportService,
} from '@rolebook/transfer';
import { isShownOnForm, PageRenderer, type Request, readUpload, type Upload } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { LRUCache } from 'lru-cache';
import { UserAssembler } from '../../users/user.assembler.js';
import { type ImportState, importView } from './import.page.js';
import { type Imported, importedView, importNotice } from './imported.page.js';
import { FILE_LIMITS, HTTP_LIMITS, MAX_FILE_BYTES } from './upload.js';

interface KeptFile {
  id: string;
  name: string;
  bytes: Buffer;
}

/** The import page's steps: upload, preview, confirm, invite. */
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
    private readonly applications: ApplicationCatalog,
    private readonly site: SiteAddress,
    private readonly pages: PageRenderer,
  ) {}

  async submit(
    actor: UserDetails,
    request: Request,
    reply: FastifyReply,
  ): Promise<string | undefined> {
    const state: ImportState = {};
    try {
      const upload = await readUpload(request, FILE_LIMITS);
      const { keptFile, thenInvite, ...fields } = upload.fields;
      // The menus were about the file before.
      if (upload.file && keptFile) delete fields.map;
      const options = (state.options = parse(importOptions, fields));
      const file = (state.file = this.fileOf(actor, upload, keptFile));
      const result = await this.imports.import(actor, bufferSource(file.bytes), options, {
        limits: HTTP_LIMITS,
        onColumns: (columns) => (state.columns = columns),
      });
      if (options.dryRun) {
        const { report, sample, invitable } = result;
        const users = sample.map((user) => this.assembler.toResource(user, actor).data);
        state.preview = {
          report,
          users,
          invitable: invitable.length,
          canMail: this.links.canMail,
          hasSiteAddress: this.site.url !== undefined,
        };
        return this.pages.render(importView(state), request, reply);
      }
      this.kept.delete(actor.id);
      const count = options.invite || !this.site.url ? 0 : result.invitable.length;
      if (count > 0 && count <= MAX_BULK_USERS)
        return await this.invitations(actor, result, thenInvite === 'true', request, reply);
      this.pages.redirect('/users', { text: importNotice(result.report) }, request, reply);
      return undefined;
    } catch (error) {
      if (!isShownOnForm(error)) throw error;
      if (error instanceof ImportRefused) state.faults = error.faults;
      return this.pages.renderRefused(importView(state), error, request, reply);
    }
  }

  /** Invites the imported at once, or offers to. A refusal leaves the import as it is. */
  private async invitations(
    actor: UserDetails,
    { report, invitable }: ImportResult,
    atOnce: boolean,
    request: Request,
    reply: FastifyReply,
  ): Promise<string> {
    const imported: Imported = {
      report,
      invitable,
      invitations: [],
      canMail: this.links.canMail,
      hasApplications: (await this.applications.all()).length > 0,
    };
    if (!atOnce) return this.pages.render(importedView(imported), request, reply);
    try {
      const invitations = await this.links.inviteEach(actor, invitable);
      return this.pages.render(
        importedView({ ...imported, invitable: [], invitations }),
        request,
        reply,
      );
    } catch (error) {
      if (!isShownOnForm(error)) throw error;
      return this.pages.renderRefused(importedView(imported), error, request, reply);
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
