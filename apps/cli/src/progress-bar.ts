const WIDTH = 30;

/** Runs the work with a bar on standard error, if that is a terminal. */
export async function withProgressBar<T>(
  work: (progress: (step: string, share: number) => void) => Promise<T>,
): Promise<T> {
  const { stderr } = process;
  let shown = '';
  const show = (line: string): void => {
    if (!stderr.isTTY || line === shown) return;
    stderr.cursorTo(0);
    stderr.write((shown = line));
    stderr.clearLine(1);
  };
  try {
    return await work((step, share) => {
      const done = Math.min(1, share);
      show(
        `${step} [${'#'.repeat(Math.round(done * WIDTH)).padEnd(WIDTH, '.')}] ${Math.floor(done * 100)}%`,
      );
    });
  } finally {
    show('');
  }
}
