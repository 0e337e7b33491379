import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import {
  attributeIn,
  type Attributes,
  type Authorities,
  User,
  type UserDetails,
} from '@rolebook/directory';
import type { Application } from '../registry/application.entity.js';
import type { ClaimRule } from '../registry/claim-rules.js';
import type { ClaimValue } from '../registry/claim.schemas.js';
import { groupsFor, matchesOf } from './told-roles.js';

type Subject = Pick<
  UserDetails,
  'id' | 'username' | 'email' | 'firstName' | 'lastName' | 'authorities'
>;

export interface Claims {
  /** Rolebook's own. An application gets each only with its scope. */
  standard: { sub: string } & Record<string, string | boolean | readonly string[] | undefined>;
  /** The application's `claims`, which it gets whatever the scope. */
  extra: Record<string, ClaimValue>;
}

/** What an application is told about a user, in the ID token, by userinfo and in the preview. */
@Injectable()
export class UserClaims {
  constructor(private readonly database: Database) {}

  async of(user: Subject, application: Application): Promise<Claims> {
    const { id, username, email, firstName, lastName, authorities } = user;
    const rules = Object.entries(application.claims);
    const needsAttributes = rules.some(([, rule]) => 'attribute' in rule);
    const attributes = needsAttributes ? await this.attributesOf(id) : null;
    return {
      standard: {
        sub: String(id),
        preferred_username: username,
        name: [firstName, lastName].filter(Boolean).join(' ') || username,
        given_name: firstName ?? undefined,
        family_name: lastName ?? undefined,
        ...(email && { email, email_verified: true }),
        groups: groupsFor(application, authorities),
        permissions: authorities.permissionNames(),
      },
      extra: Object.fromEntries(
        rules.flatMap(([name, rule]) => {
          const value = valueOf(rule, authorities, attributes);
          const isEmpty = value === undefined || (Array.isArray(value) && value.length === 0);
          return isEmpty ? [] : [[name, value]];
        }),
      ),
    };
  }

  /** They are no part of `UserDetails`, which every check loads. */
  private async attributesOf(id: number): Promise<Attributes | null> {
    const user = await this.database.reader.findOne(User, {
      select: { id: true, attributes: true },
      where: { id },
    });
    return user?.attributes ?? null;
  }
}

function valueOf(
  rule: ClaimRule,
  authorities: Authorities,
  attributes: Attributes | null,
): ClaimValue | undefined {
  if ('attribute' in rule) return attributeIn(attributes, rule.attribute);
  if ('value' in rule) return rule.value;
  const values = matchesOf(rule, authorities).map(({ value }) => value);
  return rule.list ? [...new Set(values.flat())] : values[0];
}
