import { recordMakerFor } from './records.js';

test("a column's name stays text, whatever it is", () => {
  const names = ['id', 'COUNT(*)', `"'\\\n\u2028`, '": 1 }; throw 1; ({ "'];
  const record = recordMakerFor(names.map((name) => ({ name })))([0, 1, 2, 3]);
  expect(Object.entries(record)).toEqual(names.map((name, n) => [name, n]));
});
