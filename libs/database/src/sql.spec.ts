import { isIn } from './sql.js';

test.each([
  [[], ['1 = 0']],
  [
    [7, 7, 7],
    ['id IN (?)', 7],
  ],
  [
    [1, 2, 1, 3, 2],
    ['id IN (?,?,?,?)', 1, 2, 3, 3],
  ],
])('isIn asks for %j by %j', (values, condition) => {
  expect(isIn('id', values)).toEqual(condition);
});
