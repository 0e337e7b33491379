// Runs each statement that its parent sends. No database stays open, so it holds no lock or file.
import { loadBinding } from '../../dist/libs/database/src/sqlite/binding.js';

const Database = loadBinding();

function run(path, sql) {
  const database = new Database(path);
  try {
    database.pragma('foreign_keys = ON');
    const statement = database.prepare(sql);
    return statement.reader ? statement.all() : statement.run();
  } finally {
    database.close();
  }
}

process.on('message', ({ id, path, sql }) => {
  try {
    process.send({ id, result: run(path, sql) });
  } catch (error) {
    process.send({ id, error: String(error) });
  }
});
