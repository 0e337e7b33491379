import { Agent, request } from 'node:http';
import { atEnd } from './cleanup.js';

export const HAL = 'application/hal+json';
export const FORMS = 'application/prs.hal-forms+json';
export const PASSWORD = 'correct horse';

const agent = new Agent({ keepAlive: true });
atEnd(() => agent.destroy());

export function basic(username, password, encoding = 'utf8') {
  return `Basic ${Buffer.from(`${username}:${password}`, encoding).toString('base64')}`;
}

/** Sends exactly what it is told to, and follows no redirect. */
export class Client {
  constructor(
    readonly url,
    readonly headers = {},
  ) {}

  with(headers) {
    return new Client(this.url, { ...this.headers, ...headers });
  }

  as(username, password = PASSWORD) {
    return this.with({ authorization: basic(username, password) });
  }

  bearing(token) {
    return this.with({ authorization: `Bearer ${token}` });
  }

  /** Needs a server that trusts loopback as a proxy. */
  from(address) {
    return this.with({ 'x-forwarded-for': address });
  }

  accepting(accept) {
    return this.with({ accept });
  }

  get = (path) => this.send('GET', path);
  post = (path, body) => this.send('POST', path, body);
  put = (path, body) => this.send('PUT', path, body);
  patch = (path, body) => this.send('PATCH', path, body);
  delete = (path) => this.send('DELETE', path);
  status = async (path) => (await this.get(path)).status;

  async read(path) {
    return expected(200, await this.get(path));
  }

  async create(path, body) {
    return expected(201, await this.post(path, body));
  }

  /** A new user with a password, and a client that is signed in as them. */
  async enrol(username, fields = {}) {
    const user = await this.create('/users', { username, password: PASSWORD, ...fields });
    return { ...user, path: `/users/${user.id}`, client: this.as(username) };
  }

  /** Text and bytes go as they are, URLSearchParams as a form, and anything else as JSON. */
  send(method, path, body) {
    const isForm = body instanceof URLSearchParams;
    const isRaw = body === undefined || typeof body === 'string' || Buffer.isBuffer(body);
    const payload = isRaw ? body : isForm ? body.toString() : JSON.stringify(body);
    const type = isForm ? 'application/x-www-form-urlencoded' : 'application/json';
    const described =
      body === undefined
        ? {}
        : { 'content-type': type, 'content-length': Buffer.byteLength(payload) };
    const headers = { ...described, ...this.headers };
    const url = path.startsWith('http') ? path : this.url + path;
    return new Promise((resolve, reject) => {
      const sent = request(url, { method, headers, agent }, (response) => {
        const chunks = [];
        response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
        response.on('end', () => {
          const text = Buffer.concat(chunks).toString();
          const isJson = text && response.headers['content-type']?.includes('json');
          resolve({
            status: response.statusCode,
            headers: response.headers,
            text,
            body: isJson ? JSON.parse(text) : undefined,
          });
        });
      });
      sent.on('error', reject).end(payload === undefined ? undefined : Buffer.from(payload));
    });
  }
}

function expected(status, response) {
  if (response.status !== status)
    throw new Error(`Expected ${status}, got ${response.status}: ${response.text}`);
  return response.body;
}

export function linkIn({ headers }, rel) {
  return new RegExp(`<([^>]*)>; rel="${rel}"`).exec(headers.link ?? '')?.[1];
}

/** Every item of a collection, by its next links. */
export async function walk(client, path) {
  const items = [];
  for (let url = path; url;) {
    const response = await client.get(url);
    items.push(...expected(200, response));
    url = linkIn(response, 'next');
  }
  return items;
}

export const names = (items) => items.map((item) => item.username ?? item.name);
export const fieldsAtFault = (response) => [
  response.status,
  ...response.body.errors.map((error) => error.field),
];
export const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
export const inMs = (milliseconds) => new Date(Date.now() + milliseconds).toISOString();
export const HOUR = 3_600_000;

/** How many responses had each status. */
export function tally(responses) {
  const counts = {};
  for (const { status } of responses) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}
