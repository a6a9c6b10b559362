// A short check of the preview in Firefox. The thorough tests use Chromium.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ly, project, until } from '../../../helpers.js';
import { preview } from '../previewing.js';
import { launchFirefox } from './firefox.js';
import { inkOn } from './ink.js';

const PAGES = '#pages .stack:not(.waiting)';

/** One note to a line, from line 3. There is no text, so all the ink is music. */
const score = (notes) => ly(`\\header { tagline = ##f } {\n${notes.split(' ').join('\n')}\n}`);

function recordHighlights() {
  window.highlighted = new Set();
  const record = () => {
    for (const link of document.querySelectorAll('a[aria-current="true"]')) window.highlighted.add(link.title);
  };
  new MutationObserver(record).observe(document.body, { subtree: true, attributeFilter: ['aria-current'] });
}

test('the preview works in Firefox', { timeout: 300_000 }, async (t) => {
  const p = project({ 'main.ly': score("c'1 d' e' f'") });
  const firefox = await launchFirefox(t);
  const { address } = await preview(t, p);
  await firefox.open(address);

  await t.test('the pages are drawn', async () => {
    await firefox.waitFor(`${PAGES} .links a`);
    const ink = await firefox.evaluate(inkOn, `${PAGES} canvas`);
    assert.ok(ink > 0.0005 && ink < 0.05, `${ink} of the page is dark`);
  });

  await t.test('a save marks its note', async () => {
    p.write({ 'main.ly': score("c'1 d' g' f'") });
    await firefox.waitFor(`${PAGES} a.changed`);
    const marked = (selector) => [...document.querySelectorAll(selector)].map((link) => link.title);
    assert.deepEqual(await firefox.evaluate(marked, `${PAGES} a.changed`), ['main.ly:5']);
  });

  await t.test('a click reaches the editor', async () => {
    await firefox.click(`${PAGES} a[title="main.ly:4"]`);
    await until(() => p.lines('../edited').length > 0);
    assert.deepEqual(p.lines('../edited'), [`--at|${p.path('main.ly')}:4:1|`]);
  });

  await t.test('Play highlights one note after another', async () => {
    await firefox.evaluate(recordHighlights);
    await firefox.click('#play');
    await until(() => firefox.evaluate(() => window.highlighted.size > 1), 'a second note to light up');
  });

  await t.test('an error shows', async () => {
    p.write({ 'main.ly': score("c'1 d' \\oops f'") });
    await firefox.waitFor('#errors:not([hidden])');
    assert.match(await firefox.textOf('#errors'), /oops/);
  });

  await t.test('no script fails', async () => {
    assert.deepEqual(await firefox.scriptErrors(address), []);

    // This shows that a failure would have been seen: a click on Play now throws inside the page's own script.
    await firefox.open(address);
    await firefox.waitFor(`${PAGES} .links a`);
    await firefox.evaluate(() => (window.AudioContext = null));
    await firefox.click('#play');
    await until(async () => /AudioContext/.test(await firefox.scriptErrors(address)));
  });
});
