import type { LoggerService } from '@nestjs/common';
import { type Logger, pino } from 'pino';
import pretty from 'pino-pretty';
import type { Settings } from '../config/settings.js';
import { currentWork } from '../scope.js';

/** When nobody reads the output, lines beyond this are dropped rather than kept in memory. */
const MAX_BUFFERED_BYTES = 16 * 1024 * 1024;

/** JSON lines, or coloured text on a terminal. Nest's `Logger` writes here too. */
export class Log implements LoggerService {
  readonly lines: Logger;

  constructor(level: Settings['logLevel']) {
    this.lines = pino(
      {
        level,
        base: { pid: process.pid },
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (label) => ({ level: label }) },
        mixin: () => ({ requestId: currentWork()?.requestId }),
      },
      process.stdout.isTTY
        ? pretty({ singleLine: true, ignore: 'pid', sync: true })
        : pino.destination({ sync: false, maxLength: MAX_BUFFERED_BYTES }),
    );
  }

  /** Nest announces every module and route here, which is of no use to an operator. */
  log(message: unknown, context?: string): void {
    this.lines.debug({ context }, String(message));
  }

  warn(message: unknown, context?: string): void {
    this.lines.warn({ context }, String(message));
  }

  /** Only an error's stack is written: its other properties can hold query parameters, and so secrets. */
  error(message: unknown, ...rest: unknown[]): void {
    const text = message instanceof Error ? message.stack : message;
    this.lines.error({ context: rest.at(-1) }, String(text));
  }
}
