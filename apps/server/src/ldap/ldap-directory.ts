import { Injectable } from '@nestjs/common';
import { policy, type UserDetails } from '@rolebook/directory';
import { type Candidate, type Filter, LdapError, type Position, type Query } from '@rolebook/ldap';
import type { Batch } from '@rolebook/ldap';
import { containerEntry, GROUP, SECTIONS, userEntry } from './entries.js';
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
      const entry = await this.entryNamed(branch, name, caller, filter);
      if (!entry)
        throw new LdapError('noSuchObject', 'There is no such entry.', this.tree.branchDn(branch));
      return hasBase ? [[entry]] : [];
    }
    const reaches = (inner: Branch): boolean =>
      scope !== 'base' && (branch ? branch === inner : scope !== 'one');
    if (!seesAll) {
      const own =
        reaches('people') && (await this.entryNamed('people', caller.username, caller, filter));
      return own ? [[own]] : [];
    }
    const containers = [
      ...(hasBase ? [branch] : []),
      ...(!branch && scope !== 'base' ? BRANCHES : []),
    ];
    const lastSeen = (section: number): number => lastSeenIn(section, query.after);
    const batches: Batch[] = [
      containers
        .flatMap((inner) => this.containers.get(inner) ?? [])
        .filter(({ position }) => position[1] > lastSeen(SECTIONS.containers)),
    ];
    const { catalog } = caller;
    if (reaches('groups') && lastSeen(SECTIONS.groups) < Infinity && canMatch(filter, GROUP))
      batches.push(
        this.groups.candidates(
          filter,
          catalog.roles.filter(({ id }) => id > lastSeen(SECTIONS.groups)),
          catalog,
        ),
      );
    if (reaches('people'))
      batches.push(await this.people.candidates(filter, catalog, lastSeen(SECTIONS.people)));
    return batches;
  }

  /** Nothing, also for one that the caller may not see. */
  private async entryNamed(
    branch: Branch,
    name: string,
    caller: UserDetails,
    filter: Filter,
  ): Promise<Candidate | undefined> {
    if (branch === 'people') {
      const user = await this.people.find({ field: 'username', name });
      return user && policy.beSelfOrHold(caller, user.id, 'users:read').allowed
        ? userEntry(user, this.tree)
        : undefined;
    }
    const role = policy.hold(caller, 'users:read').allowed && caller.catalog.byName(name);
    for await (const [entry] of this.groups.candidates(filter, role ? [role] : [], caller.catalog))
      return entry;
    return undefined;
  }
}

/** The id in a section up to which earlier pages have come. */
function lastSeenIn(section: number, [reached, id]: Position): number {
  return section === reached ? id : section < reached ? Infinity : 0;
}
