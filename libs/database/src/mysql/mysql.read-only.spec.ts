import { saysWritable, withoutReadOnlyColumn, withReadOnlyColumn } from './mysql.read-only.js';

test('a plain SELECT gains a column, which its rows lose again', () => {
  expect(withReadOnlyColumn('\n  SELECT id FROM users ORDER BY id LIMIT 2')).toBe(
    'SELECT @@read_only AS server_read_only, id FROM users ORDER BY id LIMIT 2',
  );
  expect(withoutReadOnlyColumn({ server_read_only: 0, id: 1 })).toStrictEqual({ id: 1 });
});

test.each([
  'SELECT  * FROM users',
  'SELECT DISTINCT role_id FROM users',
  'SELECT id FROM users UNION SELECT id FROM roles',
  'SELECT id, email FROM users ORDER BY 2',
  'SELECT id, email FROM users ORDER BY email, 1',
  'START TRANSACTION',
])('%s is left alone', (sql) => {
  expect(withReadOnlyColumn(sql)).toBeUndefined();
});

test('a server is writable only if it says so', () => {
  const answers = [0, 'OFF', 1, 'ON', 'NO_LOCK'].map((value) => [{ server_read_only: value }]);
  expect([...answers, []].map(saysWritable)).toEqual([true, true, false, false, false, false]);
});
