import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { testNeeding } from '../support/system.js';

export const browserTest = testNeeding('chromium', ['chromium', '--version']);

/** What Chromium says of any WebGL page when it has no graphics card. */
const SOFTWARE_GL = /GL Driver Message \(OpenGL, Performance/;

/** Gives `open(path)`, whose test fails on any console message or request for another file. */
export function useBrowser() {
  let launched;
  afterAll(async () => (await launched)?.close());
  return async (path) => {
    launched ??= chromium.launch({
      executablePath: execSync('command -v chromium', { encoding: 'utf8' }).trim(),
      chromiumSandbox: process.getuid?.() !== 0,
      args: ['--disable-gpu', '--disable-quic', '--enable-unsafe-swiftshader'],
    });
    const page = await (await launched).newPage({ offline: true });
    const address = pathToFileURL(path).href;
    const faults = [];
    page.on(
      'console',
      (message) => SOFTWARE_GL.test(message.text()) || faults.push(message.text()),
    );
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('request', (request) => request.url() !== address && faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(address);
    return page;
  };
}

/** The words of an SVG file, once the browser's strict XML parser has accepted it. */
export async function wordsOf(page, text) {
  const { root, isBroken, words } = await page.evaluate((source) => {
    const svg = new DOMParser().parseFromString(source, 'image/svg+xml');
    return {
      root: svg.documentElement.namespaceURI,
      isBroken: svg.querySelector('parsererror, script') !== null,
      words: [...svg.querySelectorAll('text')].map((node) => node.textContent),
    };
  }, text);
  expect({ root, isBroken }).toEqual({ root: 'http://www.w3.org/2000/svg', isBroken: false });
  return words;
}

/** Presses a "Save as SVG" button, and returns the file's text. */
export async function save(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return readFileSync(await download.path(), 'utf8');
}
