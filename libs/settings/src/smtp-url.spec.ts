import { mailbox, smtpUrl } from './smtp-url.js';

test.each([
  ['smtp://mail.example.com', { port: 587, tls: 'required' }],
  [
    'smtps://a%40b:c%3Ad@mail.example.com',
    { port: 465, tls: 'implicit', auth: { user: 'a@b', pass: 'c:d' } },
  ],
  ['smtp://[::1]:25', { host: '::1', port: 25, tls: 'if-offered' }],
  ['smtp://relay:25?ignoreTLS=true', { tls: 'none' }],
])('%s is read', (url, server) => expect(smtpUrl.parse(url)).toMatchObject(server));

test.each([
  'mail',
  'http://mail',
  'smtp://',
  'smtp://a:%@mail',
  'smtp://mail?tls.rejectUnauthorized=false',
])('%s is refused', (url) => expect(smtpUrl.safeParse(url).success).toBe(false));

test('a sender may have a name', () => {
  expect(
    ['a@b.c', '"Acme, Inc." <a@b.c>', 'Acme'].map((text) => mailbox.safeParse(text).data),
  ).toEqual([{ name: '', address: 'a@b.c' }, { name: 'Acme, Inc.', address: 'a@b.c' }, undefined]);
});
