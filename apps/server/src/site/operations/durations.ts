import type { Histogram, Registry } from 'prom-client';

/** Their upper bounds, in seconds. */
const BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, Infinity];

type Labels = Record<string, string | number>;

interface Series {
  labels: Labels;
  /** For each bucket, how many durations fell into it and into no lower one. */
  counts: number[];
  sum: number;
}

interface Sample {
  metricName: string;
  labels: Labels;
  value: number;
}

/** A histogram for Prometheus. That of prom-client validates and sorts the labels each time, which slows `/auth/check` by 3%. */
export class Durations {
  readonly type = 'histogram';
  private readonly series = new Map<string, Series>();

  constructor(
    registry: Registry,
    readonly name: string,
    readonly help: string,
  ) {
    // The registry needs only the name and `get`.
    registry.registerMetric(this as object as Histogram);
  }

  /** Give the labels in the same order each time. */
  observe(labels: Labels, milliseconds: number): void {
    let key = '';
    for (const name in labels) key += `${labels[name]}\n`;
    let series = this.series.get(key);
    if (!series) this.series.set(key, (series = { labels, counts: BUCKETS.map(() => 0), sum: 0 }));
    const seconds = milliseconds / 1000;
    const bucket = BUCKETS.findIndex((bound) => seconds <= bound);
    series.counts[bucket] = (series.counts[bucket] ?? 0) + 1;
    series.sum += seconds;
  }

  get(): { name: string; help: string; type: string; values: Sample[] } {
    const { name, help, type } = this;
    const values = [...this.series.values()].flatMap(({ labels, counts, sum }) => {
      let count = 0;
      const buckets = BUCKETS.map((bound, n) => ({
        metricName: `${name}_bucket`,
        labels: { le: bound === Infinity ? '+Inf' : bound, ...labels },
        value: (count += counts[n] ?? 0),
      }));
      return [
        ...buckets,
        { metricName: `${name}_sum`, labels, value: sum },
        { metricName: `${name}_count`, labels, value: count },
      ];
    });
    return { name, help, type, values };
  }
}
