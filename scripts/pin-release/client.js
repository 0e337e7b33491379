export const PASSWORD = 'correct horse';
export const PUBLIC_URL = 'https://id.example';

export const basic = (name, password = PASSWORD) => ({
  authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}`,
});

/** Requests to the server at `base`, by default as its admin. A refusal throws. */
export function clientOf(base, credentials = basic('admin')) {
  async function send(method, path, body) {
    const isForm = body instanceof URLSearchParams;
    const response = await fetch(base + path, {
      method,
      headers: {
        accept: 'application/hal+json, application/json;q=0.5',
        ...(body && !isForm && { 'content-type': 'application/json' }),
        ...credentials,
      },
      body: isForm ? body : JSON.stringify(body),
      redirect: 'manual',
    });
    if (response.status >= 400) throw new Error(`${method} ${path}: ${await response.text()}`);
    return response;
  }
  return {
    send,
    get: async (path) => (await send('GET', path)).json(),
    post: async (path, body) => (await send('POST', path, body)).json(),
    with: (others) => clientOf(base, others),
    /** Posts a step of a sign-in, and gives the cookie that it sets. */
    async cookieFrom(path, body) {
      const cookies = (await send('POST', path, body)).headers.getSetCookie();
      return cookies.map((cookie) => cookie.split(';')[0]).find((cookie) => !cookie.endsWith('='));
    },
  };
}
