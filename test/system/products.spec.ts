import { signedInTab, siteOf, startBrowser } from '../support/browser.js';
import { startServer } from '../support/server.js';

test('an admin adds a product by its address, is warned about USER, and copies the settings', async () => {
  const server = await startServer();
  await server.admin.create('/users', { username: 'dana', role: 'USER' });
  const tab = await signedInTab(await startBrowser(), siteOf(server), 'admin', {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await tab.open('/applications');
  await tab.follow('Add application');
  await tab.follow('Node-RED');
  expect(await tab.text()).not.toContain('USER is not everyone');
  await tab.field('USER').check();
  expect(await tab.text()).toContain('USER is not everyone: it leaves out 1 of 2 enabled users');
  await tab.enter({ Address: 'http://localhost:1880/' });
  await tab.press('Add application');

  await tab.page.getByRole('button', { name: 'Copy step 2' }).click();
  await tab.page.getByRole('button', { name: 'Copied' }).waitFor();
  const copied = await tab.page.evaluate('navigator.clipboard.readText()');
  expect(copied).toContain(`clientSecret: '${await tab.text('#secret')}'`);
  expect(copied).toContain("callbackURL: 'http://localhost:1880/auth/strategy/callback'");

  await tab.enter({ Address: 'http://localhost:1881' });
  await tab.field('USER').uncheck();
  await tab.press('Save');
  expect(await tab.field('Redirect URIs').inputValue()).toBe(
    'http://localhost:1881/auth/strategy/callback',
  );
  expect(await tab.text('#entry-counts')).toBe('2 of 2 enabled users may enter.');
  expect(tab.complaints).toEqual([]);
});
