// The preview through errors, many tabs and restarts, in a real browser.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { ly, midi, project, until } from '../../helpers.js';
import { test } from '../../systems.js';
import { preview, shows } from './previewing.js';

const titled = (title, music = "{ c'1 }") => ly(`\\header { title = "${title}" }\n${music}`);

test('an error is shown below the last good pages in every tab, the last of quick saves wins, and the page says when mkly stops', async (t) => {
  const p = project({ 'main.ly': titled('Good') });
  const { tab, stop, address } = await preview(t, p);
  const [one, two] = [await tab(), await tab({ colorScheme: 'dark' })];
  await shows(one, 'Good');
  p.write({ 'main.ly': titled('Bad', "{ c'1\n \\oops } % <img src=x>") });
  await one.getByRole('alert').waitFor();
  await two.reload();
  for (const page of [one, two]) {
    assert.match(await page.getByRole('alert').innerText(), /^main.ly:4 unknown.*oops.*<img src=x>/s);
    await page.getByText('Good').waitFor();
  }
  await two.getByRole('alert').getByRole('link').click();
  await until(() => p.lines('../edited').length > 0);
  assert.deepEqual(p.lines('../edited'), [`--at|${p.path('main.ly')}:4:2|`]);
  const colour = (page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.notEqual(await colour(one), await colour(two));

  for (let count = 1; count <= 8; count++) {
    p.write({ 'main.ly': titled(`Save${count}`, "{ c'2 | }") });
    await one.waitForTimeout(30 * count);
  }
  for (const page of [one, two]) await shows(page, 'Save8');
  assert.deepEqual([await one.getByRole('alert').count(), await one.locator('summary').innerText()], [0, '1 warning']);
  await stop();
  await one.getByText('mkly has stopped').waitFor();
  await assert.rejects(fetch(address));
  assert.ok(!p.has('output'));
});

test('seven tabs all follow a save, and after a restart an old tab says where to go', async (t) => {
  const p = project({ 'main.ly': titled('First') });
  const { tab, stop, address } = await preview(t, p);
  const page = await tab();
  // Tabs that share a context share their connections.
  await page.evaluate(() => {
    for (let count = 1; count < 7; count++) window.open(location.href);
  });
  await until(() => page.context().pages().length === 7);
  p.write({ 'main.ly': titled('Second') });
  for (const each of page.context().pages()) await shows(each, 'Second');

  await stop();
  const { pathname } = new URL((await preview(t, p, ['--port', new URL(address).port])).address);
  await page.getByText('mkly was started again').waitFor();
  await page.reload();
  assert.match(await page.locator('body').innerText(), /out of date.*in the terminal/s);
  assert.ok(!(await page.content()).includes(pathname));
});

test('it goes on after bad rules, a deleted score, a score without pages, and with no editor or browser', async (t) => {
  const p = project({ 'main.ly': titled('First'), 'part-a.ly': midi(), 'mkly-rules.js': 'export default [' });
  const { tab, run } = await preview(t, p, ['format=svg'], { LYEDITOR: 'no-editor', BROWSER: 'no-browser' });
  const page = await tab();
  const alerts = (text) => page.getByRole('alert').getByText(text).waitFor();
  await alerts('mkly-rules.js:1');
  fs.rmSync(p.path('mkly-rules.js'));
  await shows(page, 'First');
  await page.getByRole('link', { name: 'main.ly:3' }).click();
  await page.getByText(/no-editor is not installed.*LYEDITOR/).waitFor();
  assert.match(run.stderr, /no browser to show the preview in: no-browser is not installed/);
  assert.match(run.stderr, /the preview always shows a PDF/);
  fs.rmSync(p.path('main.ly'));
  await alerts('main.ly is gone');
  p.write({ 'main.ly': titled('Back') });
  await shows(page, 'Back');
  await page.getByRole('button', { name: 'part-a.ly' }).click();
  await alerts('this score makes no pages');
  await page.getByText('Back').waitFor({ state: 'detached' });
});
