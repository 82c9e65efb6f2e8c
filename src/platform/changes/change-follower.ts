import { EventEmitter, once } from 'node:events';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Loop } from '../loop.js';
import { ChangeLog } from './change-log.js';
import { ChangeSetsRepository } from './change-sets.repository.js';

const POLL_PAUSE_MS = 50;
/** Still below the staleness that caches allow, so the first read after a lull is a hit. */
const IDLE_POLL_PAUSE_MS = 200;
const IDLE_AFTER_MS = 2_000;
const POLL_TIMEOUT_MS = 2_000;
const MAX_STALENESS_MS = 250;
const NUMBERING_PAUSE_MS = 60_000;

/**
 * Announces other processes' changes to this one, and gives events their ids. It polls, because NOTIFY serialises
 * commits and LISTEN does not pass a pooler.
 */
@Injectable()
export class ChangeFollower implements OnApplicationBootstrap, OnModuleDestroy {
  /** The newest event that this process knows of. */
  lastEventId = -1;
  private confirmedAt = -Infinity;
  private activeAt = -Infinity;
  private readonly signals = new EventEmitter().setMaxListeners(0);
  private confirmation?: Promise<boolean>;
  private polling?: Loop;
  private numbering?: Loop;

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly changeSets: ChangeSetsRepository,
  ) {}

  onApplicationBootstrap(): void {
    // Numbering commits, and so waits for the disk. It has its own loop so that it cannot delay the poll.
    this.numbering = new Loop('EventNumbering', NUMBERING_PAUSE_MS, () =>
      this.database.transaction(() => this.changeSets.numberEvents()),
    );
    const pauseMs = (): number =>
      performance.now() - this.activeAt < IDLE_AFTER_MS ? POLL_PAUSE_MS : IDLE_POLL_PAUSE_MS;
    this.polling = new Loop(ChangeFollower.name, pauseMs, () => this.poll());
    this.changes.subscribe(() => this.noteActivity(performance.now()));
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all([this.polling?.stop(), this.numbering?.stop()]);
  }

  /** Whether every change older than 250 ms has been announced. */
  isCurrent(): boolean {
    const now = performance.now();
    this.noteActivity(now);
    return now - this.confirmedAt < MAX_STALENESS_MS;
  }

  /** Waits briefly for the next poll, so that one late poll does not send every cached read to the database. */
  catchUp(): Promise<boolean> {
    return (this.confirmation ??= this.waitFor('current', AbortSignal.timeout(MAX_STALENESS_MS)).finally(
      () => (this.confirmation = undefined),
    ));
  }

  async waitForEventsAfter(eventId: number, timeoutMs: number): Promise<void> {
    if (this.lastEventId <= eventId) await this.waitFor('events', AbortSignal.timeout(timeoutMs));
  }

  /** Gives ids to all events committed so far, so that a reader finds its own writes. */
  async numberEvents(): Promise<void> {
    if (await this.changeSets.hasUnnumbered()) await this.database.transaction(() => this.changeSets.numberEvents());
  }

  private noteActivity(now: number): void {
    if (now - this.activeAt >= IDLE_AFTER_MS) this.polling?.wake();
    this.activeAt = now;
  }

  private async poll(): Promise<void> {
    // The result is known to be complete only up to the moment at which the query was sent.
    const askedAt = performance.now();
    // `AbortSignal.timeout` cannot be called off, and would wake an idle process once more for each poll.
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(new Error('The change log did not answer in time')), POLL_TIMEOUT_MS);
    const recent = await this.changeSets
      .readChangesSince(this.lastEventId, this.changes.origin, timeout.signal)
      .finally(() => clearTimeout(timer));
    this.changes.announce(recent.subjects);
    this.confirmedAt = askedAt;
    if (performance.now() - askedAt < MAX_STALENESS_MS) this.signals.emit('current');
    if (recent.hasUnnumbered) this.numbering?.wake();
    if (recent.lastEventId === this.lastEventId) return;
    this.lastEventId = recent.lastEventId;
    this.signals.emit('events');
  }

  private waitFor(name: 'current' | 'events', signal: AbortSignal): Promise<boolean> {
    return once(this.signals, name, { signal }).then(
      () => true,
      () => false,
    );
  }
}
