import { Injectable } from '@nestjs/common';
import { Database, Vault } from '@rolebook/database';
import { newSecret } from '@rolebook/passwords';
import { LRUCache } from 'lru-cache';
import { ServerKey } from './server-key.entity.js';

/** Random keys that all instances share. Each is made when it is first needed. */
@Injectable()
export class ServerKeys {
  private readonly known = new LRUCache<string, string>({
    max: 10,
    fetchMethod: (name) => this.load(name),
  });

  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  get(name: string): Promise<string> {
    return this.known.forceFetch(name);
  }

  private async load(name: string): Promise<string> {
    const stored = await this.database.reader.findOneBy(ServerKey, { name });
    if (stored) return this.vault.open(stored.secret);
    // Of instances that get here at once, the first one's counts.
    await this.database.writeAside(({ manager }) =>
      manager
        .createQueryBuilder()
        .insert()
        .into(ServerKey)
        .values({ name, secret: this.vault.seal(newSecret()) })
        .orIgnore()
        .execute(),
    );
    return this.load(name);
  }
}
