import { CredentialsModule } from '@rolebook/credentials';
import { startServices } from '../../../test/support/services.js';
import { Database, insertRows } from './index.js';

test('SQLite scans a small table without the scanner, and a larger one with it', async () => {
  const database = (await startServices(CredentialsModule)).app.get(Database);
  const laneWith = async (challenges) => {
    const rows = challenges.map((challenge) => [challenge, 1]);
    await database.writeAside(({ manager }) =>
      insertRows(manager, 'spent_challenges', ['challenge', 'expires_at'], rows),
    );
    return (await database.scannerOf('SpentChallenge')) === database.reader ? 'reader' : 'scanner';
  };
  const small = await laneWith(Array.from({ length: 2000 }, (_, n) => `challenge ${n}`));
  expect({ small, larger: await laneWith(['one more']) }).toEqual({
    small: 'reader',
    larger: 'scanner',
  });
});
