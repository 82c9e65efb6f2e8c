import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { atEnd } from '../support/process.js';

function findChromium() {
  const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM_PATH ?? onPath.find(existsSync);
  if (!found) throw new Error('Install Chromium, or set CHROMIUM_PATH.');
  return found;
}

/** A page, and a list of its crashes, its breaches of the content policy and its requests to other hosts. */
export async function openPage() {
  const browser = await chromium.launch({ executablePath: findChromium() });
  atEnd(() => browser.close());
  const page = await browser.newPage({ locale: 'en-US' });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  page.on('request', (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()));
  return { page, faults };
}
