import { Injectable } from '@nestjs/common';
import { Database, Vault } from '@rolebook/database';
import { newSecret } from '@rolebook/passwords';
import { ServerKey } from './server-key.entity.js';

/**
 * Random keys that all instances share. Each is made when it is first needed, and read for each
 * use, so that no instance keeps one that has been replaced.
 */
@Injectable()
export class ServerKeys {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  async get(name: string): Promise<string> {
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
    return this.get(name);
  }
}
