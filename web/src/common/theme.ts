export const ACCENT = '#1958c8';
