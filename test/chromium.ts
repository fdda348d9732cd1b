import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import type { Browser, BrowserContextOptions } from 'playwright-core';

const setting = process.env.PPSF_CHROMIUM;
const names = setting ? [setting] : ['chromium', 'chromium-browser', 'google-chrome'];
const folders = (process.env.PATH ?? '').split(delimiter);
const executablePath = names.flatMap((name) => folders.map((folder) => resolve(folder, name))).find(existsSync);

/** Tests that need a browser use `describe.runIf`. One that PPSF_CHROMIUM names must be there, or they fail. */
export const hasChromium = Boolean(executablePath ?? setting);

/** Vitest calls this once, before any test. */
export function setup() {
  if (!hasChromium) console.warn('Skipping the tests in a browser: no chromium is on the PATH. Set PPSF_CHROMIUM.');
}

export async function launchChromium() {
  if (!executablePath) throw new Error(`PPSF_CHROMIUM is ${setting}, and there is no such program`);
  const { chromium } = await import('playwright-core');
  const loopbackOnly = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', loopbackOnly] });
}

/** A tab with storage of its own. `faults` gathers its uncaught errors, dialogs and breaches of its policy. */
export async function openTab(browser: Browser, options: BrowserContextOptions = {}) {
  // West of Greenwich, a date that is read in local time comes out a day early.
  const page = await browser.newPage({ timezoneId: 'America/Los_Angeles', ...options });
  const faults: string[] = [];
  const requests: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content Security|Trusted/.test(message.text()) && faults.push(message.text()));
  page.on('dialog', (dialog) => {
    faults.push(`dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  page.on('request', (request) => requests.push(request.url()));
  return { page, faults, requests };
}
