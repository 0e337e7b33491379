import { BackedUp } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The table has one row, or none until an admin changes something. */
@Entity('appearance')
@BackedUp()
export class Appearance {
  @PrimaryColumn('bigint')
  id!: number;

  /** It stands in place of "Rolebook" on pages, in mails and in authenticator apps. */
  @Column('varchar')
  name!: string;

  /** As `#rrggbb`. */
  @Column('varchar', { name: 'accent_color', nullable: true })
  accentColor!: string | null;

  /** For people whose own language is unknown, or has no translation. */
  @Column('varchar')
  language!: string;
}

export const DEFAULT_APPEARANCE: Appearance = {
  id: 1,
  name: 'Rolebook',
  accentColor: null,
  language: 'en',
};
