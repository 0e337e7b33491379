import { Column, Entity, PrimaryColumn } from 'typeorm';
import { ShortLived } from './table-kinds.js';

/** The one row through which instances tell each other what their latest commits touched. */
@Entity('recent_changes')
@ShortLived()
export class RecentChanges {
  @PrimaryColumn('bigint')
  id!: number;

  /** Random, not counted, so that a replica which missed commits cannot come to repeat one. */
  @Column('varchar')
  stamp!: string;

  /** Newest first. */
  @Column('simple-json')
  history!: Commit[];
}

/** The stamp that a commit replaced, and what it touched. */
export type Commit = [replaced: string, touched: Touched];

export type Touched = readonly string[] | 'everything';
