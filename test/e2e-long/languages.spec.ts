import { FORMS, PASSWORD } from '../support/client.js';
import { addTotp, afterPassword, keepingCookies, totp } from '../support/factors.js';
import { beginEntry, localPart } from '../support/gate.js';
import { startMailServer } from '../support/mail.js';
import { startServer } from '../support/server.js';

// All names here are Japanese, so any word in Latin letters is Rolebook's own.
const NOT_ENGLISH = [
  'OpenID',
  'Connect',
  'ID',
  'PIN',
  'QR',
  'HTTPS',
  'URI',
  'UTC',
  'Cookie',
  'USER',
  'ADMIN',
  'GUEST',
  'GET',
  'HEAD',
];
const SHOWN_ATTRIBUTES =
  / (?:aria-label|placeholder|title|data-(?:label|list-label|copied|failed|texts))="([^"]*)"/g;

let admin, anonymous, browser, database, mail, hana, ken;
beforeAll(async () => {
  mail = await startMailServer();
  ({ admin, anonymous, database } = await startServer(mail.settings));
  browser = inBrowser('ja');
  await admin.patch('/appearance', { name: '名簿' });
  await admin.create('/roles', { name: '班長' });
  await admin.create('/roles', { name: '経理', approvers: '班長', maxHours: 8 });
  await admin.create('/roles', { name: '金庫番', requiresSecondFactor: true, includes: ['班長'] });
  for (const id of [1, 2, 3]) await admin.patch(`/roles/${id}`, { description: '標準' });
  for (const [name, title, fields] of [
    ['books', '帳簿', { roles: ['経理'] }],
    ['lounge', '談話室', { redirectUris: ['https://lounge.example/back'] }],
    ['safe', '金庫', { requiresSecondFactor: true }],
    ['office', '役員室', { roles: ['金庫番'] }],
  ])
    await admin.create('/applications', { name, title, url: `https://${name}.example`, ...fields });
  hana = await person('花', { email: 'hana@example.com', language: 'ja' });
  ken = await person('健', { email: 'ken@example.com', language: 'de-CH', roles: ['班長'] });
});

const inBrowser = (languages) =>
  anonymous.with({ accept: 'text/html', 'accept-language': languages });
const form = (fields = {}) => new URLSearchParams(fields);
const languageOf = ({ text }) => /<html lang="([^"]+)"/.exec(text)?.[1];

async function person(username, fields) {
  const user = await admin.enrol(username, fields);
  return { ...user, session: await afterPassword(browser, username) };
}

/** The page that a form leads to, with its notice. */
async function submit(client, path, fields) {
  const response = await client.post(path, form(fields));
  if (response.status !== 303) return response;
  const cookies = [client.headers.cookie, keepingCookies(client, response).headers.cookie];
  return client.with({ cookie: cookies.filter(Boolean).join('; ') }).get(localPart(response));
}

/** What a person reads or hears, without the parts that name a language of their own, and code. */
function readable(html) {
  const body = html.replace(/<html[^>]*>/, '').replace(/<code[^>]*>[^<]*<\/code>/g, '');
  const open = [];
  let text = '';
  for (const [token, closing, name] of body.matchAll(/<(\/?)([\w!]+)(?:"[^"]*"|[^">])*>|[^<]+/g)) {
    if (closing) open.pop();
    const isMarked = open.includes(true) || (Boolean(name) && / lang="/.test(token));
    if (name && !closing && !token.endsWith('/>')) open.push(isMarked);
    if (isMarked) continue;
    const attributes = [...token.matchAll(SHOWN_ATTRIBUTES)].map(([, value]) => value);
    text += ` ${name ? attributes.join(' ').replace(/&quot;\w+&quot;:/g, '') : token}`;
  }
  return text;
}

function englishIn(text) {
  const words =
    text.replace(/&\w+;|[\w:/@-]*[.:@]\w[\w.:/@?=-]*/g, '').match(/[A-Za-z]{2,}/g) ?? [];
  return [...new Set(words)].filter((word) => !NOT_ENGLISH.includes(word));
}

/** The page has this text and no English, not even any that is marked as such. */
function expectJapanese(page, text, { marked = [] } = {}) {
  expect(readable(page.text)).toContain(text);
  expect({
    language: languageOf(page),
    english: englishIn(readable(page.text)),
    marked: [...page.text.matchAll(/<(?!option)\w+ [^>]*lang="en"[^>]*>([^<]*)/g)].map(
      ([, words]) => words,
    ),
  }).toEqual({ language: 'ja', english: [], marked });
}

test('English is noticed in a text and in a label, unless it is marked', () => {
  const html = '<p>花 Hello<b lang="en">Fine<i>too</i></b><input aria-label="Search"/>again</p>';
  expect(englishIn(readable(html))).toEqual(['Hello', 'Search', 'again']);
});

describe('no English is left in Japanese', () => {
  test('before signing in', async () => {
    expectJapanese(await browser.get('/login?next=/auth/enter?app=books'), '帳簿 に進みます');
    expectJapanese(await submit(browser, '/login'), 'ユーザー名：入力してください');
    const wrong = { username: '誰', password: 'wrong' };
    expectJapanese(
      await submit(browser, '/login', wrong),
      'ユーザー名またはパスワードが違います。',
    );
    expectJapanese(await submit(browser, '/login/verify', { code: '1' }), '有効期限が切れました');
    expectJapanese(await browser.get('/login/forgot'), 'リンクをメールで送る');
    expectJapanese(await submit(browser, '/login/forgot', { username: '誰' }), '有効期間は1時間');
    expectJapanese(await browser.get('/nowhere'), 'このアドレスには何もありません。');
    expectJapanese(await browser.delete('/login/continue'), '処理できませんでした');
    const lapsed = await browser.get('/auth/apps/books/callback');
    expect([lapsed.status, englishIn(lapsed.text)]).toEqual([400, []]);
  });

  test('in an invitation, from its mail to the first sign-in', async () => {
    const { id } = await admin.create('/users', {
      username: '空',
      email: 'sora@example.com',
      language: 'ja',
    });
    await admin.create(`/users/${id}/password-link`, { mail: true });
    const { subject, text, link } = await mail.receive('sora@example.com');
    expect([subject, englishIn(text.replace(link, ''))]).toEqual(['名簿 へのご招待', []]);
    const path = localPart({ headers: { location: link } });
    // The link tells whose language it is.
    expectJapanese(await inBrowser('en').get(path), 'あなたのユーザー名は');
    const choose = (password, passwordConfirm = password) =>
      submit(browser, path, { password, passwordConfirm });
    expectJapanese(await choose('短い'), '8文字以上で入力してください。');
    expectJapanese(await choose(PASSWORD, '別'), 'パスワード（確認）：パスワードと一致しません');
    expectJapanese(await choose('password123'), 'よく使われるパスワードです');
    expectJapanese(await choose(PASSWORD), 'パスワードを設定しました');
    expectJapanese(await browser.get(path), 'このリンクは使えなくなりました');
  });

  test('on the home page and in My account', async () => {
    const { session, path } = hana;
    const token = await submit(session, `${path}/tokens`, { name: '台本', readOnly: 'true' });
    expectJapanese(token, 'トークンを作成しました');
    for (const [page, text] of [
      ['/', 'こんにちは、花 さん'],
      ['/applications', '談話室'],
      ['/applications/2', 'アプリ'],
      ['/roles', '金庫番 は 班長 を含みます'],
      ['/roles/5', '最大8時間。班長 が承認します。'],
      ['/me', 'プロフィール'],
      [`${path}/roles`, '花 の付与されたロール'],
      [`${path}/authorities`, '直接付与'],
      [`${path}/sessions?size=1&page=0`, '1件'],
      [`${path}/tokens`, '読み取り専用'],
      [`${path}/application-sessions`, 'ログイン中のアプリ'],
      ['/sign-ins', 'ログイン履歴'],
      ['/users', 'この操作は許可されていません'],
      ['/requests/99', '該当する申請はありません。'],
    ])
      expectJapanese(await session.get(page), text);
    const refused = await submit(session, `${path}/tokens`, {
      name: '',
      expiresAt: '2001-01-01T00:00',
    });
    expectJapanese(refused, '名前：入力してください');
    const stale = await submit(session, `${path}?_method=PATCH&_version=old`, { firstName: '華' });
    expectJapanese(stale, '現在保存されている値：空欄');
    const password = { currentPassword: '違う', password: PASSWORD, passwordConfirm: PASSWORD };
    expectJapanese(
      await submit(session, `${path}/password`, password),
      '現在のパスワード：正しくありません',
    );
  });

  test('in setting up a second factor, and in signing in with it', async () => {
    const { session, path } = await person('楓', {
      email: 'kaede@example.com',
      language: 'ja',
      roles: ['金庫番'],
    });
    expectJapanese(await session.get(`${path}/factors`), 'お持ちのロールで必須');
    const setup = await submit(session, `${path}/factors`, { type: 'totp' });
    expectJapanese(setup, '認証アプリの設定');
    const [, confirm] = /action="([^"]+\/confirm)"/.exec(setup.text);
    const secret = /id="key">([^<]+)/.exec(setup.text)[1].replaceAll(' ', '');
    expectJapanese(await submit(session, confirm, { code: '1' }), 'デバイスの時刻');
    expectJapanese(await submit(session, confirm, { code: totp(secret) }), '安全な場所に保管');
    const { subject, text } = await mail.receive('kaede@example.com');
    expect([subject, englishIn(text)]).toEqual(['名簿 に2段階認証の方法が追加されました', []]);
    // After the password, the page knows whose language it is.
    const pending = await afterPassword(inBrowser('en'), '楓');
    expectJapanese(await pending.get('/login/verify'), '本人確認');
    expectJapanese(await submit(pending, '/login/verify', { code: '1' }), 'すでに使用されています');
  });

  test('at the gate, and in a request from asking to the decision', async () => {
    const refusalAt = async (name) => (await beginEntry(anonymous, hana.session, name)).entry;
    expectJapanese(await refusalAt('safe'), '2段階認証が必要ですが');
    expectJapanese(await refusalAt('office'), '管理者に付与を依頼');
    expectJapanese(await refusalAt('books'), '帳簿 にはロール 経理 が必要です。');
    expectJapanese(
      await hana.session.get('/auth/offer?app=books&authorization=state'),
      '帳簿 に戻る',
    );
    expectJapanese(await hana.session.get('/requests/roles'), '8時間');
    const ask = (hours) =>
      submit(hana.session, '/requests', { role: '経理', hours, reason: '決算' });
    expectJapanese(await ask(9), '経理 は8時間までです');
    expectJapanese(await ask('九'), '時間数：');
    expectJapanese(await ask(2), '承認をお待ちください');
    expectJapanese(await ask(2), 'すでに承認待ちです');
    expectJapanese(await refusalAt('books'), 'アクセスを申請済みです');
    expectJapanese(await hana.session.get('/'), '承認待ちの申請');
    expect(await mail.receive('ken@example.com')).toMatchObject({
      subject: 'Ein Antrag auf 経理',
      text: expect.stringContaining('„花“ beantragt die Rolle „経理“ für 2 Stunden'),
    });
    await admin.patch(ken.path, { language: null });
    expectJapanese(await ken.session.get('/'), 'あなたの承認待ち');
    expectJapanese(await ken.session.get('/requests/1'), '却下のコメント');
    expectJapanese(await submit(ken.session, '/requests/1/approve'), '申請を承認しました。');
    expectJapanese(await submit(ken.session, '/requests/1/deny'), 'すでに承認されています');
    const { subject, text } = await mail.receive('hana@example.com');
    expect([subject, englishIn(text)]).toEqual(['経理 の申請が承認されました', []]);
  });

  test('in signing a device in', async () => {
    const { session } = await person('機');
    await admin.create('/applications', {
      name: 'tool',
      title: '道具',
      public: true,
      deviceFlow: true,
    });
    const { body } = await anonymous.post(
      '/oidc/device',
      new URLSearchParams({ client_id: 'tool' }),
    );
    const code = { user_code: body.user_code };
    expectJapanese(await session.get('/device'), 'デバイスでログイン');
    expectJapanese(
      await submit(session, '/device', { user_code: '0' }),
      'このコードは正しくないか',
    );
    const { text } = await submit(session, '/device', code);
    expectJapanese({ text: text.replaceAll(code.user_code, '') }, '許可しますか');
    expectJapanese(await submit(session, '/device/allow', code), 'デバイスがログインしました');
  });

  test('around a provider, short of signing in there', async () => {
    const { id, path, session } = await person('繋');
    const head = await admin.create('/providers', {
      name: 'head',
      title: '本社',
      issuer: 'https://head.example',
      clientId: 'rolebook',
      clientSecret: 'secret',
    });

    expectJapanese(await browser.get('/login'), '本社 でログイン');
    expectJapanese(await browser.get('/login/providers/head/callback'), '別のブラウザーで開始');
    expectJapanese(await session.get('/login/providers/none/callback'), '利用できません');
    expectJapanese(await session.get('/me'), '本社 を連携');
    await database.query(`INSERT INTO identities (id, user_id, provider_id, subject, subject_hash, label, created_at)
         VALUES (1, ${id}, ${head.id}, '1', '1', 'kei@example.com', ${Date.now()})`);
    expectJapanese(await session.get('/me'), 'kei@example.com');
    expectJapanese(await session.get(`${path}/identities`), '連携を解除');
    expectJapanese(
      await submit(session, `${path}/identities/1?_method=DELETE`),
      '連携を解除しました',
    );
    await admin.delete(`/providers/${head.id}`);
  });

  test("in signing out, and around the OpenID Connect library's own words", async () => {
    const { session } = await person('葵');
    const faulty = await session.get(
      '/oidc/authorize?client_id=lounge&response_type=code&scope=openid&redirect_uri=https://other.example',
    );
    expectJapanese(faulty, 'ログインを続行できません', {
      marked: [expect.stringContaining('redirect_uri')],
    });
    expectJapanese(await session.get('/oidc/logout'), 'ログアウトしますか？');
    expectJapanese(await submit(session, '/logout'), 'ログアウトしました。');
  });
});

test("a page takes the user's language, else the browser's, else the site's", async () => {
  const { path, session } = await person('蓮');
  const shownFor = async (languages) =>
    languageOf(await session.with({ 'accept-language': languages }).get('/'));
  expect([await shownFor('it, de;q=0.5, pt;q=0.8'), await shownFor('fr;q=0, *')]).toEqual([
    'pt-BR',
    'en',
  ]);
  await admin.patch('/appearance', { language: 'es-MX' });
  await admin.patch(path, { language: 'it' });
  expect([await shownFor('zh-CN'), await shownFor('it'), await shownFor(';;=,\\')]).toEqual([
    'zh-Hans',
    'es',
    'es',
  ]);
  await admin.patch(path, { language: 'fr' });
  expect(await shownFor('de')).toBe('fr');

  const rin = await admin.enrol('凛', { email: 'rin@example.com' });
  await addTotp(rin.client, rin.path);
  expect((await mail.receive('rin@example.com')).subject).toBe(
    'Se añadió un segundo factor en 名簿',
  );
  await admin.patch('/appearance', { language: 'en' });
});

test('a person picks a language by its own name, and the answer is already in it', async () => {
  const { path, session } = await person('陸', { language: 'de-AT' });
  const [list] = /<select[^>]* name="language".*?<\/select>/.exec((await session.get('/me')).text);
  expect(list).toContain('<option value="ja" lang="ja">日本語</option>');
  expect(list).toMatch(/<option[^>]* selected[^>]*>de-AT</);
  const choose = (language) => submit(session, `${path}?_method=PATCH`, { language });
  expect((await choose('fr')).text).toContain('Les modifications ont été enregistrées.');
  expectJapanese(await choose(''), '変更を保存しました。');

  expect((await admin.read(path)).language).toBeNull();
});

test("admin pages are English, and an admin's part of a shared page says so", async () => {
  const { session } = await person('長', { roles: ['ADMIN'], language: 'ja' });
  for (const path of [
    '/users',
    hana.path,
    `${hana.path}/tokens`,
    '/roles',
    '/applications',
    '/audit',
  ]) {
    const page = await session.get(path);
    expect([path, languageOf(page), page.text.includes('>Sign out<')]).toEqual([path, 'en', true]);
  }
  for (const path of ['/', '/me']) {
    const page = await session.get(path);
    expect(page.text).toContain('Audit trail');
    expect([path, languageOf(page), englishIn(readable(page.text))]).toEqual([path, 'ja', []]);
  }
});

test('the API stays English', async () => {
  const client = hana.client.with({ 'accept-language': 'ja' });
  const { update } = (await client.accepting(FORMS).read('/me'))._templates;
  expect([
    (await client.get('/users')).body.detail,
    update.title,
    update.properties[0].prompt,
  ]).toEqual(['This needs the permission users:read.', 'Save', 'First name']);
});
