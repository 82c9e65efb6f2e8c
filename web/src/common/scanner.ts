// A barcode scanner is a keyboard that types faster than a person can, and then presses Enter or Tab.

/** A pause this long starts a new run of keys. */
const PAUSE_MS = 250;
/** Some scanners end with two keys, this close together. */
const SECOND_ENDING_MS = 60;

/** The longest average time between keys that is taken for a scan. A person can keep up speed only for a few keys. */
const slowestScanMs = (length: number): number => (length >= 8 ? 80 : length >= 4 ? 55 : 35);

const run = { length: 0, startedAt: 0, lastKeyAt: 0 };
let scanEnding: KeyboardEvent | undefined;

// An event's `timeStamp` is when the key was pressed, so a busy page does not make a person look fast.
function watch(event: KeyboardEvent): void {
  const { key, timeStamp } = event;
  if (event.repeat || timeStamp - run.lastKeyAt > PAUSE_MS) run.length = 0;

  if (key === 'Enter' || key === 'Tab') {
    const isFast = run.length >= 2 && (timeStamp - run.startedAt) / run.length <= slowestScanMs(run.length);
    if (isFast || (scanEnding && timeStamp - scanEnding.timeStamp <= SECOND_ENDING_MS)) scanEnding = event;
    run.length = 0;
    return;
  }
  // Autofill sends key events that have no `key`.
  if (key?.length !== 1 || event.ctrlKey || event.metaKey) return;
  if (run.length++ === 0) run.startedAt = timeStamp;
  run.lastKeyAt = timeStamp;
}

window.addEventListener('keydown', watch, { capture: true });

/** Whether this key is the Enter or Tab with which a scanner ends its code. */
export const endsScan = ({ nativeEvent }: { nativeEvent: KeyboardEvent }): boolean => nativeEvent === scanEnding;
