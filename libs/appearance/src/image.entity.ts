import { BackedUp } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The logo, or an application's icon. */
@Entity('images')
@BackedUp({ after: ['applications'] })
export class Image {
  /** What `imageName` gives. */
  @PrimaryColumn('varchar')
  name!: string;

  @Column('bigint', { name: 'application_id', nullable: true })
  applicationId!: number | null;

  /** The media type, as found in the bytes. */
  @Column('varchar')
  type!: string;

  @Column('varchar')
  digest!: string;

  /** In base64, since a backup holds only text and numbers. */
  @Column('text')
  content!: string;
}

/** The site has the logo, and an application its icon. */
export type ImageOwner = 'site' | { id: number; name: string };

export function imageName(owner: ImageOwner): string {
  return owner === 'site' ? 'logo' : `icon-${owner.id}`;
}
