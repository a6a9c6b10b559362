// A short check of the preview in WebKit. The thorough tests use Chromium.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { ly, project, TUNE, until } from '../../../helpers.js';
import { preview, shownPdf } from '../previewing.js';
import { inkOn } from './ink.js';
import { launchWebKit, openUndriven } from './webkit.js';

const PAGES = '#pages .stack:not(.waiting)';

/** One note to a line, from line 3. The only text is on the last page, far out of view. */
const score = (notes) =>
  ly(`\\header { tagline = ##f } {\n${notes.split(' ').join('\n')}\n${'\\pageBreak c1 '.repeat(3)} ^"Finale" }`);

test('the preview works in WebKit', { timeout: 300_000 }, async (t) => {
  const p = project({ 'main.ly': score("c'1 d' e' f'") });
  const webkit = await launchWebKit(t);
  const { address } = await preview(t, p);
  await webkit.open(address);

  await t.test('the pages are drawn', async () => {
    await webkit.waitFor(`${PAGES} .links a`);
    const ink = await webkit.evaluate(inkOn, `${PAGES} canvas`);
    assert.ok(ink > 0.0005 && ink < 0.05, `${ink} of the page is dark`);
  });

  await t.test('a save marks its note', async () => {
    p.write({ 'main.ly': score("c'1 e' e' f'") });
    await webkit.waitFor(`${PAGES} a.changed`);
    const marked = (selector) => [...document.querySelectorAll(selector)].map((link) => link.title);
    assert.deepEqual(await webkit.evaluate(marked, `${PAGES} a.changed`), ['main.ly:4']);
  });

  await t.test('a click reaches the editor', async () => {
    await webkit.click(`${PAGES} a[title="main.ly:5"]`);
    await until(() => p.lines('../edited').length > 0);
    assert.deepEqual(p.lines('../edited'), [`--at|${p.path('main.ly')}:5:1|`]);
  });

  await t.test('a search finds text on a page that is out of view', async () => {
    await webkit.waitFor(`${PAGES} .sheet:last-child text`);
    assert.equal(await webkit.evaluate(() => window.find('Finale', true, false, true)), true);
  });
});

test('the print key opens the print dialog in WebKit', { timeout: 300_000 }, async (t) => {
  const { address } = await preview(t, project({ 'main.ly': TUNE }));
  await shownPdf(address);
  const browser = await openUndriven(t, address);
  await until(() => browser.hasWindow('main.ly'));
  await until(async () => {
    // The browser takes a plain Ctrl-P for itself. The page has no pages to print until it has drawn them.
    browser.press('ctrl+super+p');
    await sleep(1000);
    return browser.hasWindow('^Print$');
  }, 'the print dialog');
});
