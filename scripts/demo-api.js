// A small API that takes Rolebook's access tokens. It uses nothing of Rolebook's code.
import { once } from 'node:events';
import express from 'express';
import { auth } from 'express-oauth2-jwt-bearer';

const NOTES = [
  { text: 'The office is closed on Friday.' },
  { text: 'The wiki has a new page for newcomers.', needs: 'wiki:read' },
  { text: 'Three invoices are waiting for approval.', needs: 'invoices:approve' },
  { text: 'The release goes out tonight.', needs: 'production:deploy' },
];

/** Its address is also its audience. */
export async function startApi(issuer) {
  const app = express();
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  app.use(auth({ issuerBaseURL: issuer, audience: url }));
  app.get('/', (request, response) => {
    const token = request.auth.payload;
    const readable = NOTES.filter(({ needs }) => !needs || token.permissions.includes(needs));
    response.json({ notes: readable.map(({ text }) => text), token });
  });
  return { url, stop: () => server.close().closeAllConnections() };
}
