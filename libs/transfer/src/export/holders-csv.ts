import { formatIso, type Holder } from '@rolebook/directory';
import { BYTE_ORDER_MARK, toCsv } from './csv.js';

/** For a reviewer: who holds something, through which roles, until when, and by which request. */
export async function* holdersCsv(
  pages: AsyncIterable<(Holder & { requestId: number | null })[]>,
): AsyncGenerator<string> {
  yield BYTE_ORDER_MARK + (await toCsv([['id', 'username', 'via', 'expiresAt', 'requestId']]));
  for await (const holders of pages) {
    yield await toCsv(
      holders.map(({ user, via, expiresAt, requestId }) => [
        String(user.id),
        user.username,
        via.join(','),
        formatIso(expiresAt),
        String(requestId ?? ''),
      ]),
    );
  }
}
