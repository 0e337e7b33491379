import { rmSync } from 'node:fs';

export default function tearDown() {
  rmSync(process.env.TEST_BUNDLE, { recursive: true, force: true });
}
