import { Histogram, Registry } from 'prom-client';
import { Durations } from './durations.js';

test("it exposes the same text as prom-client's own histogram", async () => {
  const [ours, theirs] = [new Registry(), new Registry()];
  const durations = new Durations(ours, 'took_seconds', 'How long it took.');
  const histogram = new Histogram({
    name: 'took_seconds',
    help: 'How long it took.',
    labelNames: ['route', 'status'],
    buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
    registers: [theirs],
  });
  for (const route of ['/users', '/a"b'])
    for (const status of [200, 404])
      for (const milliseconds of [0, 1, 1.5, 100, 10_000, 10_000 + status]) {
        durations.observe({ route, status }, milliseconds);
        histogram.observe({ route, status }, milliseconds / 1000);
      }
  expect(await ours.metrics()).toBe(await theirs.metrics());
});
