import { chromium } from 'playwright-core';
import { atEnd } from './cleanup.js';
import { PASSWORD } from './client.js';
import { succeed } from './processes.js';

const DISABLED_FEATURES = [
  // Each new profile would load the address bar's popups, which costs a second or two.
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxPopup',
  // This list replaces Playwright's. These are from there: they contact Google, or upset navigation.
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'ThirdPartyStoragePartitioning',
];

export async function startBrowser(moreArgs = []) {
  const executablePath =
    process.env.CHROMIUM ?? (await succeed('sh', ['-c', 'command -v chromium'])).trim();
  const args = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
    `--disable-features=${DISABLED_FEATURES.join()}`,
    ...moreArgs,
  ];
  const browser = await chromium.launch({ executablePath, args });
  atEnd(() => browser.close());
  return browser;
}

/** A tab of its own profile, with the words that a person would use to work it. */
export async function openTab(browser, base, options = {}) {
  const page = await (await browser.newContext(options)).newPage();
  page.setDefaultTimeout(15_000);
  const complaints = [];
  page.on(
    'console',
    (message) => /Content Security Policy/.test(message.text()) && complaints.push(message.text()),
  );
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('request', (request) => request.url().startsWith(base) || complaints.push(request.url()));
  const activate = async (role, name) => {
    const target = page.getByRole(role, { name, exact: true }).first();
    // Suggestions come after a pause, and could cover the target. Leaving their field stops them.
    await target.focus();
    await Promise.all([page.waitForEvent('load'), target.click()]);
  };
  const tab = {
    page,
    complaints,
    open: (path) => page.goto(base + path),
    field: (label) => page.getByLabel(label, { exact: true }),
    press: (name) => activate('button', name),
    follow: (name) => activate('link', name),
    text: (selector = 'main') => page.locator(selector).innerText(),
    async enter(values) {
      for (const [label, value] of Object.entries(values)) await tab.field(label).fill(value);
    },
    async signIn(username) {
      await tab.enter({ Username: username, Password: PASSWORD });
      await tab.press('Sign in');
    },
  };
  return tab;
}

export async function signedInTab(browser, base, username, options) {
  const tab = await openTab(browser, base, options);
  await tab.open('/login');
  await tab.signIn(username);
  return tab;
}

/** Gives the tab a device that keeps passkeys, and that its user touches at once. */
export async function attachAuthenticator({ page }, { verifiesUser = true } = {}) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('WebAuthn.enable');
  await devTools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'usb',
      // Chromium makes no discoverable passkey on a device that cannot verify its user.
      hasResidentKey: verifiesUser,
      hasUserVerification: verifiesUser,
      isUserVerified: verifiesUser,
    },
  });
}

/** Passkeys are bound to the site's address, which by default is at `localhost`. */
export const siteOf = ({ url }) => url.replace('127.0.0.1', 'localhost');
