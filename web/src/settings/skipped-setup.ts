const KEY = 'inventrack.skippedSetup';

export const hasSkippedSetup = (): boolean => localStorage.getItem(KEY) !== null;

export const skipSetup = (): void => localStorage.setItem(KEY, 'yes');
