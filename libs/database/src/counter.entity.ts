import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A number that only grows: the last id given out for a table, or a revision. */
@Entity('counters')
export class Counter {
  @PrimaryColumn('varchar')
  name!: string;

  @Column('bigint')
  value!: number;
}
