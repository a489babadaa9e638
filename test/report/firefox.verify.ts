import { execSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launch } from 'puppeteer-core';
import { expect, onTestFinished } from 'vitest';
import { example, haloflow } from '../support/running.js';
import { temporaryFolder, testNeeding } from '../support/system.js';

// Playwright cannot drive Debian's Firefox, and Puppeteer can.
testNeeding('Firefox', ['firefox-esr', '--version'])(
  'a page works in Firefox, with no error and no request',
  async () => {
    const out = temporaryFolder();
    await haloflow(['run', example('triso'), '--out', out]);
    const executablePath = execSync('command -v firefox-esr', { encoding: 'utf8' }).trim();
    const browser = await launch({ browser: 'firefox', executablePath });
    onTestFinished(() => browser.close());
    const [page, address, faults] = [
      await browser.newPage(),
      pathToFileURL(join(out, 'report.html')).href,
      [],
    ];
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'request',
      (request) =>
        request.url() === address ||
        request.url().startsWith('data:') ||
        faults.push(request.url()),
    );
    await page.goto(address);
    await page.waitForSelector('#bar-y text');
    await page.hover('#field-x');
    expect(await page.$eval('#pointer-x', (output) => output.textContent)).toMatch(
      /^About 13\d\d /,
    );
    expect(faults).toEqual([]);
  },
);
