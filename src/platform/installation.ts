import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A path inside the installed package. This file runs as dist/src/platform/installation.js. */
export const packagePath = (name: string): string => fileURLToPath(new URL(`../../../${name}`, import.meta.url));

export const VERSION = (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;
