import { Injectable } from '@nestjs/common';
import { HashingQueue } from '@rolebook/passwords';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';

export const DURATION_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10];

@Injectable()
export class Metrics {
  readonly registry = new Registry();

  /** By route pattern, not by path, so that no client can make the series grow. */
  readonly requests = new Histogram({
    name: 'rolebook_http_request_duration_seconds',
    help: 'Time from the arrival of a request to the end of its response.',
    labelNames: ['method', 'route', 'status'] as const,
    buckets: DURATION_BUCKETS,
    registers: [this.registry],
  });

  constructor(hashing: HashingQueue) {
    collectDefaultMetrics({ register: this.registry });
    const waiting: Gauge = new Gauge({
      name: 'rolebook_password_hashes_waiting',
      help: 'Passwords waiting to be hashed or checked.',
      registers: [],
      collect: () => waiting.set(hashing.waiting),
    });
    this.registry.registerMetric(waiting);
  }
}
