import { Injectable } from '@nestjs/common';
import { HashingQueue } from '@rolebook/passwords';
import { collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import { Durations } from './durations.js';

@Injectable()
export class Metrics {
  readonly registry = new Registry();

  /** By route pattern, not by path, so that no client can make the series grow. */
  readonly requests = new Durations(
    this.registry,
    'rolebook_http_request_duration_seconds',
    'Time from the arrival of a request to the end of its response.',
  );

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
