import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { ADMIN_KEY } from '../support/client.js';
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
export async function openPage(locale = 'en-US') {
  const browser = await chromium.launch({ executablePath: findChromium() });
  atEnd(() => browser.close());
  const page = await browser.newPage({ locale });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  page.on('request', (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()));
  return { page, faults };
}

/** Opens the console, signed in with the admin's key, and gives the steps that a user takes in it. */
export async function openConsole(url, locale = 'en-US') {
  const { page, faults } = await openPage(locale);
  const devTools = await page.context().newCDPSession(page);
  const field = (label) => page.getByLabel(label, { exact: true }).and(page.locator('input'));
  let keyTime = 0;

  /** Each key carries its own time, so the speed that the page sees does not depend on this machine's load. */
  async function type(text, gapMs) {
    keyTime = Math.max(keyTime + 1_000, Date.now());
    for (const character of text) {
      const [key, windowsVirtualKeyCode, typed] = { '\n': ['Enter', 13, '\r'], '\t': ['Tab', 9, ''] }[character] ?? [
        character,
        /\w/.test(character) ? character.toUpperCase().charCodeAt(0) : 189,
        character,
      ];
      const event = { key, windowsVirtualKeyCode, timestamp: (keyTime += gapMs) / 1_000 };
      await devTools.send('Input.dispatchKeyEvent', { ...event, type: 'keyDown', text: typed });
      await devTools.send('Input.dispatchKeyEvent', { ...event, type: 'keyUp' });
    }
  }

  const writes = [];
  page.on('request', (request) => request.method() !== 'GET' && writes.push(new URL(request.url()).pathname));
  await page.goto(url);
  await field('API key').fill(ADMIN_KEY);
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Overview' }).waitFor();

  return {
    page,
    faults,
    /** The path of each request that was not a GET. */
    writes,
    field,
    type: (text, gapMs = 150) => type(text, gapMs),
    scan: (code, { ending = '\n', gapMs = 10 } = {}) => type(code + ending, gapMs),
    async visit(route) {
      await page.goto('about:blank');
      await page.goto(`${url}/#${route}`);
      writes.length = 0;
    },
    async press(name) {
      // A button's spinner can still be fading out, and is then part of its name.
      const button = page.getByRole('button', { name: new RegExp(`^(loading )?${name}$`) });
      await button.click({ trial: true });
      // The button moves when a message above it goes, and a mouse that is let go after that would miss it.
      await button.evaluate((element) => {
        element.focus();
        element.click();
      });
    },
    see: (text) => page.getByText(text).filter({ visible: true }).first().waitFor(),
    dialogClosed: () => page.getByRole('dialog').waitFor({ state: 'detached' }),
  };
}
