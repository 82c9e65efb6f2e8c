import { Logger } from '@nestjs/common';
import { messageOf } from './failures.js';

/** Repeats a step until it is stopped. A step that answers true has more to do, and is repeated without a pause. */
export class Loop {
  private readonly ended: Promise<void>;
  private isStopped = false;
  private wasWoken = false;
  private endPause?: () => void;

  constructor(
    private readonly name: string,
    private readonly pauseMs: number | (() => number),
    private readonly step: () => Promise<boolean | void>,
  ) {
    this.ended = this.run();
  }

  /** Cuts the current or the next pause short. */
  wake(): void {
    this.wasWoken = true;
    this.endPause?.();
  }

  /** Waits for a step that is under way. */
  stop(): Promise<void> {
    this.isStopped = true;
    this.wake();
    return this.ended;
  }

  private async run(): Promise<void> {
    let isFailing = false;
    while (!this.isStopped) {
      this.wasWoken = false;
      let hasMore: boolean | void = false;
      try {
        hasMore = await this.step();
        isFailing = false;
      } catch (error) {
        // The warning is logged once for each outage, not for each try.
        if (!isFailing) new Logger(this.name).warn(`Failed, and will be tried again: ${messageOf(error)}`);
        isFailing = true;
      }
      if (!hasMore && !this.wasWoken) await this.pause();
    }
  }

  private pause(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, typeof this.pauseMs === 'number' ? this.pauseMs : this.pauseMs());
      this.endPause = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
