import { Injectable, type LoggerService } from '@nestjs/common';
import { Settings } from '@rolebook/settings';
import { destination, type Level, type Logger, pino, stdTimeFunctions } from 'pino';

const STDERR = 2;

/** One JSON object a line. Standard output is left to the lines meant for a person. */
@Injectable()
export class Log implements LoggerService {
  readonly pino: Logger;

  constructor({ logLevel }: Settings) {
    const formatters = { level: (level: string): object => ({ level }) };
    const stream = destination(STDERR);
    // A log on a full disk must not take the service down with it.
    stream.on('error', () => undefined);
    this.pino = pino(
      { level: logLevel, base: null, timestamp: stdTimeFunctions.isoTime, formatters },
      stream,
    );
  }

  /** Nest reports each route and module at this level, which is detail to an operator. */
  log(message: unknown, ...rest: unknown[]): void {
    this.write('debug', message, rest);
  }

  warn(message: unknown, ...rest: unknown[]): void {
    this.write('warn', message, rest);
  }

  error(message: unknown, ...rest: unknown[]): void {
    this.write('error', message, rest);
  }

  private write(level: Level, message: unknown, rest: unknown[]): void {
    const isRecord = typeof message === 'object' && !(message instanceof Error);
    this.pino[level]({ context: rest.at(-1), ...(isRecord ? message : { msg: String(message) }) });
  }
}
