import { basic, PERMISSION } from './dataset.js';
import { loadOf, medians } from './load.js';
import { atLeast, decimal, printTable, whole } from './report.js';
import { visitorsOf } from './visitors.js';

/** As the proxies' blocks ask. */
const RELAY = { 'sec-rolebook-relay': '1' };

export async function throughApplications(name, { url, users, loads }, options) {
  const { visitors } = await visitorsOf('app', url, users);
  const check = `/auth/check?app=app&permission=${PERMISSION}`;
  const results = await medians(
    {
      'a check by Basic': loads.checks['by Basic'],
      'a check by Basic, for the application': loadOf(
        url,
        visitors.map(({ username }) => [check, { ...basic(username), ...RELAY }]),
      ),
      'a check by cookie': loadOf(
        url,
        visitors.map(({ cookie }) => [check, { cookie, ...RELAY }]),
      ),
    },
    options,
  );
  printTable(
    `Applications: ${name}, ${whole(users)} users, requests a second`,
    ['Request', 'Rate', 'Of the rate by Basic'],
    Object.entries(results).map(([what, { rate }]) => {
      const share = rate / results['a check by Basic'].rate;
      return [
        what,
        whole(rate),
        what === 'a check by cookie' ? atLeast(share, 0.9) : decimal(share),
      ];
    }),
  );
}
