import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { atEnd } from './cleanup.js';
import { until } from './processes.js';

/**
 * Takes back-channel logouts at any path. `answers[path]` may be a function of the response that
 * stands in for the 200, and then the token does not count as received.
 */
export async function startLogoutReceiver() {
  const received = [];
  const answers = {};
  const server = createServer(async (request, response) => {
    const token = new URLSearchParams(await text(request).catch(() => '')).get('logout_token');
    const answer = answers[request.url];
    if (answer) return answer(response);
    if (token)
      received.push({
        path: request.url,
        token,
        ...JSON.parse(Buffer.from(token.split('.')[1], 'base64url')),
      });
    return response.end();
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  atEnd(() => void server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    answers,
    received,
    waitFor: (sid) =>
      until(`the logout of ${sid}`, () => received.find((logout) => logout.sid === sid), 40_000),
  };
}
