import { openTab, siteOf, startBrowser } from '../support/browser.js';
import { startServer } from '../support/server.js';

const PEOPLE = `First name,Last name,Email,Groups
Ann,Lee,ann@example.com,Sales
Bo,Berg,bo@example.com,Sales
Cy,Diaz,cy@example.com,Support
Dee,Ito,dee@example.com,Support
Eli,Roy,eli@example.com,`;

test('from the printed address, one sign-in, a file and two presses invite five people', async () => {
  const server = await startServer();
  const tab = await openTab(await startBrowser(), siteOf(server), {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const { page } = tab;
  await page.goto(server.url);
  await tab.signIn('admin');
  expect(page.url()).toBe(`${siteOf(server)}/`);

  await tab
    .field('File to import')
    .setInputFiles({ name: 'people.csv', mimeType: 'text/csv', buffer: Buffer.from(PEOPLE) });
  await tab.press('Preview');
  expect(await tab.text()).toMatch(/5 to create.*Sales is new.*4 users lack the role USER/s);
  await tab.press('Import and invite');
  await page.getByRole('button', { name: 'Copy all' }).click();
  await page.getByRole('button', { name: 'Copied' }).waitFor();
  const lines = (await page.evaluate(() => navigator.clipboard.readText())).split('\n');
  expect(lines.map((line) => line.split('\t'))).toEqual(
    ['ann', 'bo', 'cy', 'dee', 'eli'].map((name) => [
      `${name}@example.com`,
      expect.stringContaining(`${siteOf(server)}/login/password?secret=`),
    ]),
  );
  await tab.follow('Next: add an application');
  expect(page.url()).toBe(`${siteOf(server)}/applications/add`);
});
