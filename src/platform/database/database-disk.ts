/** What is known of the room on the database's disk. */
class DatabaseDisk {
  /** Set when the database refuses a write for lack of room, and cleared by the health check. */
  hasRefusedWrite = false;
  private measure?: () => boolean;

  /** Only the embedded database's disk can be measured. */
  measureWith(isFull: () => boolean): void {
    this.measure = isFull;
  }

  isFull(): boolean {
    return this.measure?.() ?? false;
  }
}

/** A process has one database, which is opened before the application and its providers exist. */
export const databaseDisk = new DatabaseDisk();
