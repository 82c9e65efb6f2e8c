import { codeOf, Conflict, type Failure, messageOf, Unavailable } from '../failures.js';
import { databaseDisk } from './database-disk.js';

// SQLSTATE classes 08 (connection), 53 (resources) and 57P (shutdown), and what a broken socket reports.
const UNREACHABLE_CODE = /^(08...|53...|57P0.|25P03|25006|ECONNRESET|ECONNREFUSED|EPIPE|ETIMEDOUT)$/;
const UNREACHABLE_MESSAGE = /^Connection terminated|^Client (has encountered a connection error|was closed)/;
const BUSY_CODE = /^(57014|55P03|40001|40P01)$/;
const DISK_FULL_RETRY_SECONDS = 60;

export const isDiskFull = (error: unknown): boolean => codeOf(error) === '53100';
export const isDeadlock = (error: unknown): boolean => codeOf(error) === '40P01';
/** A lock was not had in time, or the wait for it was a deadlock. Nothing has been committed. */
export const isLockConflict = (error: unknown): boolean => codeOf(error) === '55P03' || isDeadlock(error);
export const isStatementTimeout = (error: unknown): boolean => codeOf(error) === '57014';
/** A statement that failed only because an earlier one of its transaction had. */
export const isInFailedTransaction = (error: unknown): boolean => codeOf(error) === '25P02';
export const isBadValue = (error: unknown): boolean => codeOf(error)?.startsWith('22') ?? false;

/** The name of the constraint or unique index that a statement broke. */
export function brokenConstraint(error: unknown): string | undefined {
  const isViolation = codeOf(error)?.startsWith('23');
  return isViolation ? (error as { constraint?: string }).constraint : undefined;
}

export const databaseBusy = (): Unavailable => new Unavailable('database_busy', 'The database did not answer in time.');
export const overloaded = (): Unavailable =>
  new Unavailable('overloaded', 'Too many requests are waiting for the database.');

const diskFull = (): Unavailable =>
  new Unavailable(
    'disk_full',
    "The database's disk is full. Free some space on it, or enlarge it.",
    DISK_FULL_RETRY_SECONDS,
  );

/** PostgreSQL crashes when its write-ahead log finds no room, so a full disk may be why it cannot be reached. */
export function databaseUnreachable(detail: string, cause: unknown): Unavailable {
  if (isDiskFull(cause)) databaseDisk.hasRefusedWrite = true;
  const failure =
    isDiskFull(cause) || databaseDisk.isFull() ? diskFull() : new Unavailable('database_unavailable', detail);
  return Object.assign(failure, { cause });
}

/** The failure to report for a database error that is no fault of the code. */
export function asDatabaseFailure(error: unknown): Failure | undefined {
  const code = codeOf(error) ?? '';
  if (UNREACHABLE_CODE.test(code) || UNREACHABLE_MESSAGE.test(messageOf(error))) {
    return databaseUnreachable('The database connection was lost.', error);
  }
  if (BUSY_CODE.test(code)) return databaseBusy();
  if (code === '22003') return new Conflict('number_too_large', 'A total would have more than 15 significant digits.');
  return undefined;
}
