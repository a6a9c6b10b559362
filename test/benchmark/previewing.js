import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { launchChromium } from '../browser.js';

/**
 * `save` adds an empty chord to a line, and gives the time until Chromium has painted the first new pixels,
 * in the strip or the pages.
 */
export async function previewing(mkly, dir, args, file, line) {
  const env = { ...process.env, BROWSER: 'none' };
  const child = spawn(mkly[0], [mkly[1], '--preview', '-q', ...args], {
    cwd: dir,
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [address] = await once(child.stdout, 'data');
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.goto(String(address).trim());
  const isDone = () => page.getByText('Up to date').waitFor({ timeout: 0 });
  await isDone();
  const lines = fs.readFileSync(join(dir, file), 'utf8').split('\n');
  let count = 0;

  async function save() {
    await page.evaluate(() => {
      // Under --against, the page may be that of 1.3.0, which calls a stack a book.
      const stacksOnShow = () => [...document.querySelectorAll(':is(.stack, .book):not(.waiting)')];
      const old = stacksOnShow();
      window.painted = new Promise((done) =>
        new MutationObserver((_, observer) => {
          if (stacksOnShow().every((stack) => old.includes(stack))) return;
          observer.disconnect();
          requestAnimationFrame(() => setTimeout(() => done(Date.now())));
        }).observe(document.getElementById('stage'), { subtree: true, attributeFilter: ['class'] }),
      );
    });
    const began = Date.now();
    fs.writeFileSync(
      join(dir, file),
      lines.with(line - 1, `${'<> '.repeat(++count % 2)}${lines[line - 1]}`).join('\n'),
    );
    const painted = await page.evaluate(() => window.painted);
    await isDone();
    // The page goes on to read the text and prepare a short score's printout, which would slow the next contender.
    await page.waitForFunction(() => document.querySelector('.sheet:last-child > svg'), null, { timeout: 0 });
    const isShort = (await page.locator('.sheet').count()) <= 24;
    if (isShort) await page.locator('#printout.ready').waitFor({ state: 'attached', timeout: 0 });
    // LilyPond may still be performing the score.
    const sound = (await page.locator('#save').getAttribute('href')).replace('clean.pdf', 'sound.json');
    await fetch(new URL(sound, page.url()));
    return painted - began;
  }

  async function megabytes() {
    const sizeOf = (...which) =>
      String(execFileSync('ps', ['-o', 'rss=', ...which]))
        .match(/\d+/g)
        .reduce((sum, each) => sum + each / 1024, 0)
        .toFixed(0);
    const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
    const tabs = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
    return `mkly ${sizeOf('-p', child.pid)} MB, its programs ${sizeOf('--ppid', child.pid)} MB, the tab ${sizeOf('-p', tabs.join())} MB`;
  }

  async function stop() {
    await browser.close();
    child.kill();
    await once(child, 'exit');
  }
  return { save, megabytes, stop };
}
