import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import { type RoleCatalog, RoleCatalogCache } from '@rolebook/directory';
import type { EntityManager } from 'typeorm';
import { Appearance, DEFAULT_APPEARANCE } from './appearance.entity.js';
import { Image, imageName, type ImageOwner } from './image.entity.js';

/** The appearance, and the digest of each image by its name. */
export interface Look extends Appearance {
  images: ReadonlyMap<string, string>;
}

export const DEFAULT_LOOK: Look = { ...DEFAULT_APPEARANCE, images: new Map() };

/** Keeps the appearance in memory. A change to it advances the roles' revision. */
@Injectable()
export class AppearanceCache {
  /** What `current` last found. A page about a database that is down must do with this. */
  latest = DEFAULT_LOOK;
  private revision?: number;

  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
  ) {}

  /** With the catalog that the request has just read, it costs no query. */
  async current(catalog?: RoleCatalog): Promise<Look> {
    const { revision } = catalog ?? (await this.catalogs.current());
    if (revision === this.revision) return this.latest;
    const look = await readLook(this.database.reader);
    this.revision = revision;
    return (this.latest = look);
  }
}

export async function readLook(manager: EntityManager): Promise<Look> {
  const [appearance = DEFAULT_APPEARANCE] = await manager.find(Appearance);
  const images = await manager.find(Image, { select: { name: true, digest: true } });
  return { ...appearance, images: new Map(images.map(({ name, digest }) => [name, digest])) };
}

/** The path of the logo or an icon, if there is one. It changes with the image. */
export function imagePath({ images }: Look, owner: ImageOwner): string | undefined {
  const digest = images.get(imageName(owner));
  const path = owner === 'site' ? '/appearance/logo' : `/applications/${owner.id}/icon`;
  return digest && `${path}?v=${digest}`;
}
