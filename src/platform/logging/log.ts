import type { LoggerService } from '@nestjs/common';
import { type Logger, pino } from 'pino';
import pretty from 'pino-pretty';
import type { Settings } from '../config/settings.js';
import { currentRequest } from '../scope.js';
import { batchedOutput } from './batched-output.js';

let stamped = { second: 0, text: '' };

/** Formatting a time is slow, and a busy server logs many lines in one second. */
function timestamp(): string {
  const now = Date.now();
  const second = Math.floor(now / 1000);
  if (second !== stamped.second) stamped = { second, text: new Date(now).toISOString().slice(0, -'000Z'.length) };
  return `,"time":"${stamped.text}${String(now % 1000).padStart(3, '0')}Z"`;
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
