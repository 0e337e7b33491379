import { afterPassword } from '../support/factors.js';
import { localPart } from '../support/gate.js';
import { REDIRECT_URI, registerClient, returned } from '../support/oidc.js';
import { startServer } from '../support/server.js';

let server, admin, wiki;
let count = 0;
beforeAll(async () => {
  server = await startServer({ PUBLIC_URL: 'https://id.example' });
  ({ admin } = server);
  await admin.create('/roles', { name: 'READER' });
  await admin.create('/roles', { name: 'WRITER', includes: ['READER'], approvers: 'ADMIN' });
  wiki = await registerClient(server, 'wiki', {
    title: 'The wiki',
    url: 'https://wiki.example/',
    roles: ['READER'],
  });
});

async function newBrowser() {
  const { username } = await admin.enrol(`user${++count}`);
  return (await afterPassword(server.anonymous, username)).accepting('text/html');
}

const unescaped = (text) => text?.replaceAll('&amp;', '&');
const linkNamed = ({ text }, label) =>
  unescaped(new RegExp(`<a href="([^"]*)"[^>]*>${label}</a>`).exec(text)?.[1]);

async function ask(browser, page) {
  const target = unescaped(/<form[^>]* action="(\/requests[^"]*)"/.exec(page.text)[1]);
  const fields = new URLSearchParams({ role: 'WRITER', hours: '2', reason: 'A typo' });
  const response = await browser.with({ 'sec-fetch-site': 'same-origin' }).post(target, fields);
  expect(response.status).toBe(303);
  const [{ id }] = await admin.read('/requests?state=pending');
  return { response, path: `/requests/${id}` };
}

test('someone whom OpenID Connect refuses asks for a role, and goes on once it is approved', async () => {
  const browser = await newBrowser();
  const offer = localPart(await wiki.authorize(browser, { state: 'a&b c' }));
  const page = await browser.get(offer);
  expect(page.status).toBe(403);
  expect(page.text).toContain('You may not open The wiki');

  const { response, path } = await ask(browser, page);
  const waiting = await browser.get(localPart(response));
  expect(waiting.text).toContain('You have asked for access');
  const again = linkNamed(waiting, 'Try again');
  expect(await browser.status(again)).toBe(403);

  await admin.post(`${path}/approve`);
  const { code, state } = returned(await browser.get(localPart(await browser.get(again))));
  expect(state).toBe('a&b c');
  expect((await wiki.redeem(code)).status).toBe(200);
});

test('the way back gives the client access_denied, in the mode that it asked for', async () => {
  const browser = await newBrowser();
  const goBack = async (params) => {
    const page = await browser.get(localPart(await wiki.authorize(browser, params)));
    return browser.get(linkNamed(page, 'Back to The wiki'));
  };
  const state = 'long/'.repeat(400);
  const back = await goBack({ state, prompt: 'consent', max_age: '600' });
  expect(back.headers.location.split('?')[0]).toBe(REDIRECT_URI);
  expect(returned(back)).toMatchObject({ error: 'access_denied', state });
  expect((await goBack({ response_mode: 'form_post' })).text).toContain(
    'name="error" value="access_denied"',
  );
});

test('prompt=none, and a refusal with nothing to ask for, get the error at once', async () => {
  const browser = await newBrowser();
  const vault = await registerClient(server, 'vault', { roles: ['ADMIN'] });
  const silent = returned(await wiki.authorize(browser, { prompt: 'none' }));
  const hopeless = returned(await vault.authorize(browser));
  expect([silent.error, hopeless.error]).toEqual(['access_denied', 'access_denied']);
});

test('the page leads to no address that is not registered', async () => {
  const browser = await newBrowser();
  const authorization = wiki.request({ redirect_uri: 'https://other.example/' }).toString();
  const page = await browser.get(
    `/auth/offer?${new URLSearchParams({ app: 'wiki', authorization })}`,
  );
  const back = await browser.get(linkNamed(page, 'Back to The wiki'));
  expect([back.status, back.headers.location]).toEqual([400, undefined]);
  expect(await browser.status('/auth/offer?app=nothing')).toBe(404);
});

test('the home page offers the application, and the approved request links to it', async () => {
  const browser = await newBrowser();
  const offer = linkNamed(await browser.get('/'), 'The wiki');
  expect(await browser.accepting('application/json').read('/applications')).toEqual([]);
  const { response, path } = await ask(browser, await browser.get(offer));
  expect(localPart(response)).toBe(path);
  expect(linkNamed(await browser.get(path), 'The wiki')).toBeUndefined();

  await admin.post(`${path}/approve`);
  expect(linkNamed(await browser.get(path), 'The wiki')).toBe('https://wiki.example/');
  expect((await browser.get('/')).text).not.toContain('Applications that you can ask for');
});
