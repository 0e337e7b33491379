export const whole = (number) => Math.round(number).toLocaleString('en');
export const decimal = (number) => number.toFixed(number < 10 ? 2 : 1);

export function atLeast(value, target) {
  if (!target) return decimal(value);
  return `${decimal(value)} (target ≥ ${target}${value >= target ? '' : ', MISSED'})`;
}

export function atMost(value, target) {
  return `${decimal(value)} (target ≤ ${target}${value <= target ? '' : ', MISSED'})`;
}

/** As Markdown, ready for docs/performance.md. */
export function printTable(title, header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map(
    (cells) => `| ${cells.join(' | ')} |`,
  );
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}
