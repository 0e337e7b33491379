// Renews the pictures in docs/images from the demo. It needs Chromium: on the PATH, or in CHROMIUM.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium } from 'playwright-core';

const FOLDER = 'docs/images';
const WIDTH = 1100;

const demo = spawn(process.execPath, ['scripts/demo.js'], {
  env: { ...process.env, PORT: '0' },
  stdio: ['ignore', 'pipe', 'inherit'],
});
const ended = once(demo, 'exit');
let browser;
try {
  const { site, password } = await readGreeting();
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium']).toString().trim();
  browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
  const page = await browser.newPage({ baseURL: site, locale: 'en', timezoneId: 'UTC' });

  await page.goto('/login');
  await page.getByLabel('Username', { exact: true }).fill('admin');
  await page.getByLabel('Password', { exact: true }).fill(password);
  await page.getByRole('button', { name: 'Sign in', exact: true }).click();
  await page.waitForURL('/');

  await capture(page, '/', 'home', 700);
  await capture(page, '/applications/add', 'add-application', 720);
} finally {
  await browser?.close();
  demo.kill();
  await ended;
}

async function readGreeting() {
  let text = '';
  for await (const chunk of demo.stdout.iterator({ destroyOnReturn: false })) {
    text += chunk;
    const [, site, password] = /(http:\S+).*Password: (\S+)\n/s.exec(text) ?? [];
    if (password) return { site, password };
  }
  throw new Error('The demo ended before it was ready.');
}

async function capture(page, path, name, height) {
  await page.setViewportSize({ width: WIDTH, height });
  const response = await page.goto(path);
  if (!response.ok()) throw new Error(`${path} answered ${response.status()}.`);
  const file = `${FOLDER}/${name}.png`;
  await page.screenshot({ path: file });
  console.log(file);
}
