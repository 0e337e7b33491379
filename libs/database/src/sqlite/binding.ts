import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';

/**
 * Version 13 ships its binaries, but crashes a Node without Node-API 10 (before 22.14). Version 12
 * runs there, but gets its binary from an install script. Either may have failed to install.
 */
const PACKAGES =
  Number(process.versions.napi) >= 10
    ? ['better-sqlite3-v13', 'better-sqlite3']
    : ['better-sqlite3'];

let loaded: typeof Sqlite | undefined;

export function loadBinding(): typeof Sqlite {
  return (loaded ??= loadFirstWorking());
}

function loadFirstWorking(): typeof Sqlite {
  const require = createRequire(import.meta.url);
  const failures: string[] = [];
  for (const name of PACKAGES) {
    try {
      const Database: typeof Sqlite = require(name);
      // The binary itself is loaded by the first connection.
      new Database(':memory:').close();
      return Database;
    } catch (error) {
      failures.push(`${name}: ${String(error).split('\n', 1)[0]}`);
    }
  }
  throw new Error(
    `No SQLite binary is installed for Node ${process.versions.node}. Install Rolebook again, ` +
      'either on Node 22.14 or later, or with Python 3, make and a C++ compiler and with ' +
      `install scripts allowed. (${failures.join('; ')})`,
  );
}
