import type { LoggerService } from '@nestjs/common';
import { type Logger, pino } from 'pino';
import pretty from 'pino-pretty';
import type { Settings } from '../config/settings.js';
import { currentRequest } from '../scope.js';
import { batchedOutput } from './batched-output.js';

let stamped = { at: 0, text: '' };

/** Formatting a time is slow, and a busy server logs many lines in one millisecond. */
function timestamp(): string {
  const at = Date.now();
  if (at !== stamped.at) stamped = { at, text: `,"time":"${new Date(at).toISOString()}"` };
  return stamped.text;
}

/** JSON lines, or coloured text on a terminal. Nest's `Logger` writes here too. */
export class Log implements LoggerService {
  readonly lines: Logger;

  constructor(level: Settings['logLevel']) {
    this.lines = pino(
      {
        level,
        base: { pid: process.pid },
        timestamp,
        formatters: { level: (label) => ({ level: label }) },
      },
      process.stdout.isTTY ? pretty({ singleLine: true, ignore: 'pid', sync: true }) : batchedOutput(),
    );
  }

  /** Nest announces every module and route here, which is of no use to an operator. */
  log(message: unknown, context?: string): void {
    this.lines.debug({ requestId: currentRequest()?.requestId, context }, String(message));
  }

  warn(message: unknown, context?: string): void {
    this.lines.warn({ requestId: currentRequest()?.requestId, context }, String(message));
  }

  /** Only an error's stack is written: its other properties can hold query parameters, and so secrets. */
  error(message: unknown, ...rest: unknown[]): void {
    const text = message instanceof Error ? message.stack : message;
    this.lines.error({ requestId: currentRequest()?.requestId, context: rest.at(-1) }, String(text));
  }
}
