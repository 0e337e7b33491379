import { BackedUp } from '@rolebook/database';
import {
  Column,
  Entity,
  JoinColumn,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  type Relation,
} from 'typeorm';
import type { Attributes } from '../fields/attributes.js';
import { versionOf } from '../refusals/version.js';
import { Grant } from './grant.entity.js';
import { Role } from './role.entity.js';

@Entity('users')
@BackedUp({ after: ['roles'] })
export class User {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('varchar')
  username!: string;

  @Column('varchar', { nullable: true })
  email!: string | null;

  /** What a provisioning system calls the email, such as `home`. Null stands for `work`. */
  @Column('varchar', { name: 'email_type', nullable: true })
  emailType!: string | null;

  @Column('varchar', { name: 'first_name', nullable: true })
  firstName!: string | null;

  @Column('varchar', { name: 'last_name', nullable: true })
  lastName!: string | null;

  @Column('varchar', { nullable: true })
  mobile!: string | null;

  /** A BCP 47 tag, such as `pt-BR`. */
  @Column('varchar', { nullable: true })
  language!: string | null;

  @Column('varchar', { name: 'external_id', nullable: true })
  externalId!: string | null;

  @Column('simple-json', { nullable: true })
  attributes!: Attributes | null;

  @Column('boolean')
  enabled!: boolean;

  @Column('varchar', { name: 'password_hash', nullable: true })
  passwordHash!: string | null;

  /** Grows with each new password, but not when the same one gets a better hash. */
  @Column('integer', { name: 'password_version' })
  passwordVersion!: number;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  /** Grows with every change, even within one millisecond. */
  @Column('bigint', { name: 'updated_at' })
  updatedAt!: number;

  /** Follows their confirmed factors. A write to the user leaves it alone. */
  @Column('boolean', { name: 'has_second_factor' })
  hasSecondFactor!: boolean;

  /** By any credential, accurate to an hour. A write to the user leaves it alone. */
  @Column('bigint', { name: 'last_seen_at', nullable: true })
  lastSeenAt!: number | null;

  /** The main role: always among the grants, and never expiring. */
  @ManyToOne(() => Role, { nullable: false })
  @JoinColumn({ name: 'role_id' })
  role!: Relation<Role>;

  /** The grants that had not expired when the user was read, oldest first. */
  @OneToMany(() => Grant, (grant) => grant.user)
  grants!: Relation<Grant>[];

  /**
   * Whether someone who was no admin supplied the email, and no admin has confirmed it since.
   * It is stored as an `UnconfirmedEmail`.
   */
  hasUnconfirmedEmail!: boolean;

  /** Not stored: whether no one else could administer the directory when the user was read. */
  isLastAdmin?: boolean;

  // The remaining columns are derived from the fields above when the user is written.

  @Column('bigint', { name: 'role_id' })
  roleId?: number;

  @Column('varchar', { name: 'username_key' })
  usernameKey?: string;

  @Column('varchar', { name: 'email_key', nullable: true })
  emailKey?: string | null;

  @Column('varchar', { name: 'email_type_key', nullable: true })
  emailTypeKey?: string | null;

  @Column('varchar', { name: 'last_name_key', nullable: true })
  lastNameKey?: string | null;

  @Column('text', { name: 'search_text' })
  searchText?: string;

  @Column('text', { name: 'attribute_keys', nullable: true })
  attributeKeys?: string | null;

  @Column('bigint', { name: 'uid_number', nullable: true })
  uidNumber?: number | null;

  @Column('bigint', { name: 'gid_number', nullable: true })
  gidNumber?: number | null;
}

/** A grant that expires, or whose role is renamed, changes the user without a write to them. */
export function userVersion({ id, updatedAt, grants }: User): string {
  return versionOf([id, updatedAt, grants.map(({ role }) => role.name)]);
}
