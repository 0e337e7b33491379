// Loaded into a server, so that a test can let hours pass. A signal makes it read how many.
import { readFileSync } from 'node:fs';

const read = () => Number(readFileSync(process.env.CLOCK_FILE, 'utf8'));
const RealDate = Date;
let shift = read();

globalThis.Date = class extends RealDate {
  constructor(...parts) {
    super(...(parts.length > 0 ? parts : [RealDate.now() + shift]));
  }

  static now() {
    return RealDate.now() + shift;
  }
};

process.on('SIGUSR2', () => console.log(`The clock is ahead by ${(shift = read())}.`));
