import { Column, Entity, PrimaryColumn } from 'typeorm';
import { BackedUp } from './table-kinds.js';

/** A number that only grows: the last id given out for a table, or a revision. */
@Entity('counters')
@BackedUp()
export class Counter {
  @PrimaryColumn('varchar')
  name!: string;

  @Column('bigint')
  value!: number;
}
