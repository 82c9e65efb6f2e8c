import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { ADMIN_KEY } from '../support/client.js';
import { atEnd } from '../support/process.js';

export const DESKTOP = { width: 1440, height: 900 };
export const PHONE = { width: 390, height: 844 };

function findChromium() {
  const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM_PATH ?? onPath.find(existsSync);
  if (!found) throw new Error('Install Chromium, or set CHROMIUM_PATH.');
  return found;
}

/** A page, and a list of its crashes, its breaches of the content policy and its requests to other hosts. */
export async function openPage(locale = 'en-US', { viewport = DESKTOP, args = [] } = {}) {
  const browser = await chromium.launch({ executablePath: findChromium(), args });
  atEnd(() => browser.close());
  const page = await (await browser.newContext({ locale, viewport })).newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  page.on('request', (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()));
  return { page, faults };
}

/** Opens the console, signed in with the admin's key or another, and gives the steps that a user takes in it. */
export async function openConsole(url, locale = 'en-US', { key: token = ADMIN_KEY, ...browser } = {}) {
  const { page, faults } = await openPage(locale, browser);
  const devTools = await page.context().newCDPSession(page);
  const dialog = page.getByRole('dialog');
  // An open dialog covers the page, which may have a field or a button of the same name.
  const front = dialog.or(page.locator('body:not(:has([role=dialog]))'));
  const field = (label) => front.getByLabel(label, { exact: true }).and(page.locator('input'));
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
  page.on('request', (request) => {
    const { pathname } = new URL(request.url());
    if (request.method() !== 'GET' && !pathname.startsWith('/api/orders/quote')) writes.push(pathname);
  });
  await page.goto(url);
  await field('API key').fill(token);
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Overview' }).waitFor();

  const dialogClosed = () => dialog.waitFor({ state: 'detached' });

  async function press(name, within = front) {
    // A button's spinner can still be fading out, and is then part of its name.
    const button = within.getByRole('button', { name: new RegExp(`^(loading )?${name}$`) });
    await button.click({ trial: true });
    // The button moves when a message above it goes, and a mouse that is let go after that would miss it.
    await button.evaluate((element) => {
      element.focus();
      element.click();
    });
  }

  async function choose(label, text) {
    const input = field(label).last();
    await input.click();
    if (await input.isEditable()) await input.fill(text);
    await page.locator('.ant-select-item-option', { hasText: text }).filter({ visible: true }).first().click();
    await page.locator('.ant-select-dropdown').filter({ visible: true }).waitFor({ state: 'detached' });
  }

  return {
    page,
    faults,
    /** The path of each request that could change something. */
    writes,
    field,
    press,
    choose,
    dialogClosed,
    type: (text, gapMs = 150) => type(text, gapMs),
    scan: (code, { ending = '\n', gapMs = 10 } = {}) => type(code + ending, gapMs),
    async visit(route) {
      await page.goto('about:blank');
      await page.goto(`${url}/#${route}`);
      await page.getByRole('heading', { level: 1 }).waitFor();
      writes.length = 0;
    },
    go: (name) => page.getByRole('link', { name, exact: true }).first().click(),
    see: (text, within = page) => within.getByText(text).filter({ visible: true }).first().waitFor(),
    section: (name) => page.getByRole('region', { name, exact: true }),
    row: (text, within = page) => within.locator('tbody tr', { hasText: text }),
    /** Of several fields with one label, the last is filled. */
    async fill(values) {
      for (const [label, value] of Object.entries(values)) await field(label).last().fill(`${value}`);
    },
    /** Sends the open dialog, and waits until it has worked. */
    async submit(name) {
      await press(name, dialog);
      await dialogClosed();
    },
    drop: (text) =>
      page
        .locator('input[type=file]')
        .setInputFiles({ name: 'file.csv', mimeType: 'text/csv', buffer: Buffer.from(text) }),
    /** The bytes of the PDF that a button opens in a tab. */
    async openPdf(name, within = front) {
      const opened = page.waitForEvent('popup');
      const answered = page.waitForResponse(/pdf/);
      await press(name, within);
      const [tab, answer] = [await opened, await answered];
      await tab.waitForURL(/^blob:/, { waitUntil: 'commit' });
      await tab.close();
      return Buffer.from(
        await (await fetch(answer.url(), { headers: { Authorization: `Bearer ${ADMIN_KEY}` } })).arrayBuffer(),
      );
    },
    async download(name) {
      const started = page.waitForEvent('download');
      await press(name);
      return readFile(await (await started).path());
    },
  };
}
