import { copyWorkingTree, expectWorkingInstall, INSTALL_MS } from '../support/packaging.js';

test(
  'an install from a git URL serves the API and the pages, and explains a missing SQLite binary',
  async () => {
    await expectWorkingInstall('--allow-git=root', `git+file://${await copyWorkingTree()}`);
  },
  INSTALL_MS,
);
