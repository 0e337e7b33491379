import { openTab, startBrowser } from '../support/browser.js';
import { atEnd } from '../support/cleanup.js';
import { Client } from '../support/client.js';
import { launch, whileRunning } from '../support/processes.js';

describe('the demo', () => {
  let url, application, password;
  beforeAll(async () => {
    const run = launch(process.execPath, ['scripts/demo.js'], { env: { PORT: '0' } });
    atEnd(() => run.stop());
    [, url, application, password] = await whileRunning(run, 'the demo', () =>
      /(http:\S+).*(http:\S+).*Password: (\S+)/s.exec(run.stdout),
    );
  });

  test('prints how to sign in to a filled directory', async () => {
    expect(await new Client(url).as('admin', password).read('/users?size=200')).toHaveLength(46);
  });

  test('has an application that signs in through it and calls an API', async () => {
    const tab = await openTab(await startBrowser(), url);
    await tab.page.goto(application);
    await tab.enter({ Username: 'amara.okafor', Password: password });
    await tab.press('Sign in');
    await tab.page.waitForURL(`${application}/`);
    expect(await tab.text('h1')).toBe('Hello, Amara Okafor');
    expect(JSON.parse(await tab.text('pre')).groups).toContain('MANAGER');
    await tab.follow('Call the API');
    expect(await tab.page.locator('li').allInnerTexts()).toEqual([
      'The office is closed on Friday.',
      'The wiki has a new page for newcomers.',
      'Three invoices are waiting for approval.',
    ]);
  });
});
