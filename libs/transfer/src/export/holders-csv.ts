import { formatIso, type Holder } from '@rolebook/directory';
import { BYTE_ORDER_MARK, toCsv } from './csv.js';

/** For a reviewer: who holds something, through which roles, and until when. */
export async function* holdersCsv(pages: AsyncIterable<Holder[]>): AsyncGenerator<string> {
  yield BYTE_ORDER_MARK + (await toCsv([['id', 'username', 'via', 'expiresAt']]));
  for await (const holders of pages) {
    yield await toCsv(
      holders.map(({ user, via, expiresAt }) => [
        String(user.id),
        user.username,
        via.join(','),
        formatIso(expiresAt),
      ]),
    );
  }
}
