import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@rolebook/database';
import {
  type Actor,
  type AuditEntry,
  AuditTrail,
  changesBetween,
  enforce,
  type ExpectedVersions,
  type Fields,
  policy,
  Refusal,
  requireVersion,
  requireVisible,
  ROLE_REVISION,
  versionOf,
  withFreshActor,
} from '@rolebook/directory';
import { AppearanceCache, type Look, readLook } from './appearance-cache.js';
import { Appearance, DEFAULT_APPEARANCE } from './appearance.entity.js';
import type { AppearanceChanges } from './appearance.schemas.js';
import { imageTypeOf } from './image-type.js';
import { Image, imageName, type ImageOwner } from './image.entity.js';

export function appearanceVersion(appearance: Appearance): string {
  return versionOf(Object.values(fieldsOf(appearance)));
}

@Injectable()
export class AppearanceService {
  constructor(
    private readonly database: Database,
    private readonly cache: AppearanceCache,
    private readonly audit: AuditTrail,
  ) {}

  patch(caller: Actor, changes: AppearanceChanges, expected: ExpectedVersions): Promise<Look> {
    return this.change(caller, async ({ manager }, before) => {
      requireVisible(changes.name ?? '', 'name');
      requireVersion(expected, appearanceVersion(before), 'appearance');
      const {
        name = before.name,
        accentColor = before.accentColor,
        language = before.language,
      } = changes;
      const after: Appearance = {
        id: before.id,
        name: name ?? DEFAULT_APPEARANCE.name,
        accentColor,
        language: language ?? DEFAULT_APPEARANCE.language,
      };
      await manager.delete(Appearance, { id: after.id });
      await manager.insert(Appearance, after);
      return eventFor('site', fieldsOf(before), fieldsOf(after));
    });
  }

  async image(owner: ImageOwner): Promise<Image> {
    const image = await this.database.reader.findOneBy(Image, { name: imageName(owner) });
    if (!image) throw Refusal.notFound('image');
    return image;
  }

  /** Null removes the image. */
  async setImage(caller: Actor, owner: ImageOwner, bytes: Buffer | null): Promise<void> {
    const name = imageName(owner);
    const image: Image | null = bytes && {
      name,
      applicationId: owner === 'site' ? null : owner.id,
      type: await imageTypeOf(bytes),
      digest: hash('sha256', bytes).slice(0, 16),
      content: bytes.toString('base64'),
    };
    await this.change(caller, async ({ manager }, { images }) => {
      if (!image && !images.has(name)) throw Refusal.notFound('image');
      if (owner !== 'site' && !(await manager.existsBy('applications', { id: owner.id })))
        throw Refusal.notFound('application');
      await manager.delete(Image, { name });
      if (image) await manager.insert(Image, image);
      const field = owner === 'site' ? 'logo' : 'icon';
      return eventFor(
        owner,
        { [field]: images.get(name) ?? null },
        { [field]: image?.digest ?? null },
      );
    });
  }

  private async change(
    caller: Actor,
    work: (tx: Transaction, before: Look) => Promise<AuditEntry>,
  ): Promise<Look> {
    await this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        enforce(policy.administer(actor));
        const event = await work(tx, await readLook(tx.manager));
        if (Object.keys(event.changes).length === 0) return;
        tx.next(ROLE_REVISION);
        await this.audit.record(tx, actor, [event]);
      }),
    );
    return this.cache.current();
  }
}

function fieldsOf({ name, accentColor, language }: Appearance): Fields {
  return { name, accentColor, language };
}

function eventFor(owner: ImageOwner, before: Fields, after: Fields): AuditEntry {
  const changes = changesBetween(before, after);
  return owner === 'site'
    ? {
        action: 'directory.appearance-changed',
        target: { type: 'directory', id: null, name: 'directory' },
        changes,
      }
    : {
        action: 'application.updated',
        target: { type: 'application', id: owner.id, name: owner.name },
        changes,
      };
}
