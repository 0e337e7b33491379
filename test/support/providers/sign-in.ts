// Every stand-in in this folder has a `url` for OUTBOUND_ALLOWED, the `fields` to register it with, and
// `signInAs(person)`:
//
//   const google = await startGoogle();
//   const server = await startServer({ OUTBOUND_ALLOWED: google.url });
//   await server.admin.create('/providers', { name: 'google', ...google.fields });
//   google.signInAs({ sub: '1', email: 'ann@gmail.com', email_verified: true });
//   const { status, alert, user } = await signInAt(server, 'google');
import { Client } from '../client.js';

const MAX_STEPS = 20;

/** Keeps cookies and follows redirects, as a browser does. */
export class Visitor {
  jars = new Map();

  cookiesAt(url) {
    const { origin } = new URL(url);
    if (!this.jars.has(origin)) this.jars.set(origin, new Map());
    return this.jars.get(origin);
  }

  /** A client with the cookies that this visitor now has for the URL's site. */
  at(url) {
    const cookie = [...this.cookiesAt(url)].map((pair) => pair.join('=')).join('; ');
    return new Client(new URL(url).origin, cookie ? { cookie } : {});
  }

  /** One request. With a form, it is a POST from a page of the same site. */
  async send(url, form) {
    const client = this.at(url).accepting('text/html');
    const response = await (form
      ? client.with({ origin: new URL(url).origin }).post(url, new URLSearchParams(form))
      : client.get(url));
    for (const line of response.headers['set-cookie'] ?? []) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) this.cookiesAt(url).set(name, value);
      else this.cookiesAt(url).delete(name);
    }
    return response;
  }

  /**
   * Goes on to the last page, also through that of `startOidcProvider`. If `stopsAt` is true of a URL,
   * that URL is given and not opened.
   */
  async open(url, { form, stopsAt } = {}) {
    for (let step = 0; step < MAX_STEPS; step++) {
      if (stopsAt?.(url)) return { url };
      const response = await this.send(url, form);
      const onward = response.headers.location ?? response.headers.refresh?.split('; url=')[1];
      form = !onward && response.text.includes('<title>The provider</title>') ? {} : undefined;
      if (onward) url = new URL(onward, url).href;
      else if (!form) return { ...response, url, alert: alertIn(response.text) };
    }
    throw new Error(`The redirects do not end. The last one leads to ${url}.`);
  }
}

function alertIn(html) {
  const alert = /role="alert"[^>]*>(.*?)<\/div>/s.exec(html)?.[1];
  return alert?.replace(/<[^>]*>/g, '').trim();
}

/** Signs in at the provider, and stops before the callback. Gives the callback's URL. */
export async function callbackFrom(server, name, { visitor, ...query }) {
  const start = `${server.url}/login/providers/${name}?${new URLSearchParams(query)}`;
  const stopsAt = (url) => new URL(url).pathname.endsWith(`/${name}/callback`);
  return (await visitor.open(start, { stopsAt })).url;
}

/**
 * Opens a URL, and gives the last page's `url`, `status`, `text` and `alert`. `client` has the
 * visitor's `cookies`, and `user` is whom they have signed in, if anyone.
 */
export async function arriveAt(server, url, visitor) {
  const page = await visitor.open(url);
  const client = visitor.at(server.url);
  const me = await client.get('/me');
  const cookies = Object.fromEntries(visitor.cookiesAt(server.url));
  return { ...page, visitor, client, cookies, user: me.status === 200 ? me.body : undefined };
}

/** A whole sign-in, by a new visitor unless one is given. `next` and `prompt` go into the query. */
export function signInAt(server, name, { visitor = new Visitor(), ...query } = {}) {
  const start = `${server.url}/login/providers/${name}?${new URLSearchParams(query)}`;
  return arriveAt(server, start, visitor);
}
