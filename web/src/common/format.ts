export const formatNumber = (value: number): string => value.toLocaleString(undefined, { maximumFractionDigits: 4 });

export const formatDay = (time: string | number): string =>
  new Date(time).toLocaleDateString(undefined, { dateStyle: 'medium' });

export const formatTime = (time: string | number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
