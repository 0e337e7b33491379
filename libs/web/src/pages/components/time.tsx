// Times are written in UTC, and say so. `times.js` moves them into the visitor's zone.
import { formatIso, fromTime } from '@rolebook/directory';
import type { VNode } from 'preact';

const ISO_TIME = /(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z)/;

export function Time({ iso, dateOnly }: { iso: string; dateOnly?: boolean }): VNode {
  return (
    <time dateTime={iso} data-day={dateOnly}>
      {dateOnly ? iso.slice(0, 10) : readableTime(iso)}
    </time>
  );
}

/** Text in which Rolebook has written times. */
export function WithTimes({ text }: { text: string }): VNode {
  return (
    <>
      {text
        .split(ISO_TIME)
        .map((part, n) => (n % 2 && Date.parse(part) ? <Time key={n} iso={part} /> : part))}
    </>
  );
}

export function readableTime(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;
}

/** Follows the label of an input for a time. */
export function Zone(): VNode {
  return (
    <>
      {' '}
      (<span data-zone>UTC</span>)
    </>
  );
}

/** `day-end` is a day that stands for its last instant. */
export type TimeKind = 'instant' | 'date' | 'day-end';

/** The attributes of an input for a time. The value is an instant, a day or a time with no zone. */
export function timeInput(
  kind: TimeKind,
  value: string,
): Record<string, string | number | undefined> {
  const parsed = fromTime.safeParse(value).data;
  const iso = parsed === undefined ? '' : formatIso(parsed);
  const isInstant = kind === 'instant';
  return {
    type: isInstant ? 'datetime-local' : 'date',
    value: isInstant ? iso.slice(0, 19).replace(/:00$/, '') : iso.slice(0, 10),
    step: isInstant && !iso.endsWith(':00.000Z') && iso ? 1 : undefined,
    'data-time': kind,
    'data-instant': iso && (isInstant || value.includes('T')) ? iso : undefined,
  };
}
