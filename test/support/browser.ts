import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, onTestFinished, type TestContext } from 'vitest';
import { needTool } from './tools.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

const executablePath = NAMES.flatMap((name) =>
  (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
).find(existsSync);

/** Gives a way to open tabs in one Chromium, which starts on first use and lasts for the test file. */
export function useBrowser() {
  let browser: Promise<Browser> | undefined;
  afterAll(async () => (await browser)?.close());

  /** A test's tabs share a profile, and close when it ends. */
  return async function newWindow({ skip }: TestContext): Promise<(url: string) => Promise<Page>> {
    needTool(skip, 'chromium', executablePath !== undefined);
    // A link that was not made local must fail, not reach the real host.
    const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
    browser ??= import('playwright-core').then(({ chromium }) => chromium.launch({ executablePath, args }));
    const context = await (await browser).newContext();
    onTestFinished(() => context.close());
    return async (url) => {
      const page = await context.newPage();
      await page.goto(url);
      return page;
    };
  };
}
