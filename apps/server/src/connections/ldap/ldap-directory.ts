import { Injectable } from '@nestjs/common';
import { policy, type UserDetails } from '@rolebook/directory';
import { type Batch, type Candidate, LdapError, type Position, type Query } from '@rolebook/ldap';
import { containerEntry, groupShape, SECTIONS, userEntry } from './entries.js';
import { LdapGroups } from './ldap-groups.js';
import { LdapPeople } from './ldap-people.js';
import { type Branch, BRANCHES, LdapTree } from './ldap-tree.js';
import { canMatch } from './narrowing.js';

/** The entries in a search's scope that its caller may see. */
@Injectable()
export class LdapDirectory {
  private readonly containers: Map<Branch | undefined, Candidate>;

  constructor(
    private readonly tree: LdapTree,
    private readonly people: LdapPeople,
    private readonly groups: LdapGroups,
  ) {
    this.containers = new Map(
      [undefined, ...BRANCHES].map((branch) => [branch, containerEntry(tree, branch)]),
    );
  }

  async candidates(caller: UserDetails, query: Query): Promise<Batch[]> {
    const place = this.tree.locate(query.base);
    if (!place)
      throw new LdapError(
        'noSuchObject',
        `Users are below ${this.tree.branchDn('people')}, and groups below ${this.tree.branchDn('groups')}.`,
      );
    const { branch, name } = place;
    const { scope, filter } = query;
    const seesAll = policy.hold(caller, 'users:read').allowed;
    const hasBase = scope === 'base' || scope === 'sub';
    if (branch && name !== undefined) {
      const entry = await (branch === 'people'
        ? this.findPerson(caller, name)
        : this.groups.find(caller, name, filter));
      if (!entry)
        throw new LdapError('noSuchObject', 'There is no such entry.', this.tree.branchDn(branch));
      return hasBase ? [[entry]] : [];
    }
    const reaches = (inner: Branch): boolean =>
      scope !== 'base' && (branch ? branch === inner : scope !== 'one');
    const lastSeen = (section: number): number => lastSeenIn(section, query.after);
    const isAhead = ({ position: [section, id] }: Candidate): boolean => id > lastSeen(section);
    const { catalog } = caller;
    const batches: Batch[] = [];
    if (seesAll) {
      const containers = [
        ...(hasBase ? [branch] : []),
        ...(!branch && scope !== 'base' ? BRANCHES : []),
      ];
      batches.push(containers.flatMap((inner) => this.containers.get(inner) ?? []).filter(isAhead));
    }
    if (
      reaches('groups') &&
      lastSeen(SECTIONS.groups) < Infinity &&
      canMatch(filter, groupShape(this.tree))
    ) {
      const roles = catalog.roles.filter(({ id }) => id > lastSeen(SECTIONS.groups));
      batches.push(this.groups.candidates(caller, filter, roles));
    }
    if (!reaches('people')) return batches;
    if (seesAll)
      return [...batches, await this.people.candidates(filter, catalog, lastSeen(SECTIONS.people))];
    const own = await this.findPerson(caller, caller.username);
    return own && isAhead(own) ? [...batches, [own]] : batches;
  }

  /** Returns undefined if there is no such user, or the caller may not see them. */
  private async findPerson(caller: UserDetails, name: string): Promise<Candidate | undefined> {
    const user = await this.people.find({ field: 'username', name });
    return user && policy.beSelfOrHold(caller, user.id, 'users:read').allowed
      ? userEntry(user, this.tree)
      : undefined;
  }
}

/** The id in a section up to which earlier pages have come. */
function lastSeenIn(section: number, [reached, id]: Position): number {
  return section === reached ? id : section < reached ? Infinity : 0;
}
