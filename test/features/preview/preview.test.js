// The preview, in a real browser.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { ly, midi, pdfText, project, rules, SINCE_2_24, until } from '../../helpers.js';
import { needsUnix, test } from '../../systems.js';
import { preview, shows } from './previewing.js';

const titled = (title, music = "{ c'1 }") => ly(`\\header { title = "${title}" }\n${music}`);
const inView = (locator) =>
  locator.evaluate((element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return top > 42 && bottom < innerHeight;
  });
const scrollOf = (page) => page.locator('#pages').evaluate((pane) => Math.round(pane.scrollTop));

test('a save marks its notes and scrolls to them; otherwise the place and zoom stay, and no page goes blank', async (t) => {
  const notes = (last) => `{\n${"c'1 \\pageBreak\n".repeat(11)}d'4 ${last} f'2 }`;
  const p = project({
    'main.ly': titled('One', '\\pointAndClickOff \\include "notes.ily"'),
    'notes.ily': notes("e'4"),
  });
  const page = await (await preview(t, p)).tab();
  await shows(page, 'One');
  assert.deepEqual([await page.locator('nav').isVisible(), await page.locator('#count').innerText()], [false, '/ 12']);
  const drawn = () => [...document.querySelectorAll('.stack:not(.waiting) canvas')].filter(({ width }) => width).length;
  assert.ok((await page.evaluate(drawn)) <= 2);
  await page.evaluate(`(function look() { window.blank ||= !(${drawn})(); requestAnimationFrame(look); })()`);
  await page.keyboard.press('-');
  await page.locator('#pages').evaluate((pane) => pane.scrollTo(0, 130));
  const zoom = await page.locator('#zoom').innerText();
  p.write({ 'main.ly': p.read('main.ly').replace('One', 'Two') });
  await shows(page, 'Two');
  assert.deepEqual([await scrollOf(page), await page.locator('#zoom').innerText()], [130, zoom]);

  p.write({ 'notes.ily': notes("g'4") });
  const mark = page.locator('#pages .stack:not(.waiting) .changed');
  await mark.waitFor();
  assert.deepEqual([await mark.getAttribute('title'), await inView(mark)], ['notes.ily:13', true]);
  assert.equal(await page.evaluate(() => window.blank), false);
  await mark.click();
  await until(() => p.lines('../edited').length > 0);
  assert.deepEqual(p.lines('../edited'), [`--at|${p.path('notes.ily')}:13:5|`]);

  await page.getByLabel('Page', { exact: true }).fill('6');
  await page.keyboard.press('Enter');
  await until(() => inView(page.getByRole('link', { name: 'notes.ily:7' })));
  assert.ok(await page.evaluate(() => window.find('Two', true, false, true) && String(getSelection()) === 'Two'));
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Save the PDF').click()]);
  assert.equal(download.suggestedFilename(), 'song.pdf');
  assert.match(pdfText(await download.path()), /^Two/);
});

test('it starts with the score saved last, engraves only that, and follows the list, the keys and the saves', async (t) => {
  const logged = (name) => titled(name, `#(system "echo ${name} >> ../../ran") \\include "${name}.ily"`);
  const odd = `é '%41 #$(x) <script>`;
  const p = project({
    ...Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`more/tune-${index}.ly`, titled(`Tune${index}`)])),
    [`${odd}.ly`]: titled('Odd'),
    'air.ly': logged('air'),
    'jig.ly': logged('jig'),
    'air.ily': "{ c'1 }",
    'jig.ily': "{ d'1 }",
  });
  fs.utimesSync(p.path('jig.ly'), new Date(), new Date(Date.now() + 1000));
  const page = await (await preview(t, p)).tab();
  await shows(page, 'jig');
  assert.deepEqual(p.lines('../ran'), ['jig']);
  assert.ok((await page.locator('nav button').count()) < 40);
  p.write({ 'air.ily': "{ c'1 e'1 }" });
  await shows(page, 'air');
  assert.deepEqual([await page.locator('.changed').count(), p.lines('../ran')], [1, ['jig', 'air']]);

  await page.keyboard.press('/');
  await page.keyboard.type('tune-49');
  for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
  await shows(page, 'Tune490');
  await page.keyboard.press(']');
  await shows(page, 'Tune491');
  await page.getByRole('searchbox').fill('SCRIPT');
  await page.getByRole('button', { name: `${odd}.ly` }).click();
  await shows(page, 'Odd');
  assert.equal(await page.locator('h1').innerText(), `${odd}.ly`);
  await page.getByRole('link', { name: `${odd}.ly:3` }).click();
  await until(() => p.lines('../edited').length > 0);
  assert.deepEqual(p.lines('../edited'), [`--at|${p.path(odd)}.ly:3:3|`]);
});

test(
  'a slow score shows the changed bars first, in a strip above its unmoved pages, and --follow shows only those',
  SINCE_2_24,
  async (t) => {
    const p = project();
    const wait = `#(define (page-post-process . _) (while (file-exists? "${p.path('../hold')}") (usleep 10000)) (sleep 3))`;
    const score = (note) =>
      titled('Whole', `\\paper { ${wait} }\n{ ${"c'1\n".repeat(30)}${note}\n${"c'1\n".repeat(9)}}`);
    p.write({ 'main.ly': score("d'1") });
    const { tab, stop } = await preview(t, p);
    const page = await tab();
    await shows(page, 'Whole');
    await page.getByLabel('Fit the whole page').click();
    const sheetBox = () => page.locator('#pages .stack:not(.waiting) .sheet').boundingBox();
    const before = await sheetBox();
    p.write({ '../hold': '', 'main.ly': score("e'1") });
    await page.getByText('Excerpt: movement 1, bars 29-33').waitFor();
    await page.getByText('Engraving…').waitFor();
    const mark = page.locator('#strip .changed');
    assert.deepEqual([await mark.count(), await page.locator('#pages').getByText('Whole').count()], [1, 1]);
    assert.deepEqual(await sheetBox(), before);
    await mark.click();
    await until(() => p.lines('../edited').length > 0);
    assert.deepEqual(p.lines('../edited'), [`--at|${p.path('main.ly')}:34:1|`]);
    fs.rmSync(p.path('../hold'));
    await shows(page, 'Whole');
    assert.deepEqual([await page.locator('.changed').count(), await page.getByText('Excerpt').count()], [1, 0]);
    assert.deepEqual(await sheetBox(), before);
    p.write({ '../hold': '', 'main.ly': score("f'2 | r2") });
    await page.getByText('1 warning').waitFor();
    await mark.first().waitFor();
    assert.deepEqual(await sheetBox(), before);
    fs.rmSync(p.path('../hold'));
    p.write({ 'main.ly': score('\\oops') });
    await page.getByRole('alert').getByText('oops').first().waitFor();
    await stop();

    p.write({ 'main.ly': score("d'1") });
    const following = await (await preview(t, p, ['--follow'])).tab();
    await following.getByText('Excerpt: movement 1, bars 1-5').waitFor();
    p.write({ 'main.ly': score("e'1") });
    await following.getByText('Excerpt: movement 1, bars 29-33').waitFor();
    await following.getByText('Up to date').waitFor();
    const [label, pane] = [
      await following.locator('#excerpt').boundingBox(),
      await following.locator('#pages').boundingBox(),
    ];
    assert.ok(label.y + label.height <= pane.y);
  },
);

test('targets and options give the list, a command that prepares runs, and each book can be shown', async (t) => {
  needsUnix('Unix commands');
  const book = (name, note) => `\\book { \\bookOutputSuffix "${name}" \\markup Book${name} { \\made ${note} } }`;
  const score = (note) => ly(`\\include "made.ily"\n${book('A', "c'1")}\n${book('B', note)}`);
  const list = [
    "{ pattern: 'make', run: 'test -e made.ily || echo made = { c1 } > made.ily' }",
    "{ pattern: 'release', targets: ['make', 'main.ly'], run: 'touch released' }",
  ];
  const p = project({ 'main.ly': score("d'1"), 'part-a.ly': midi(), 'mkly-rules.js': rules(list) });
  const page = await (await preview(t, p, ['release', 'paper=a4,a5'])).tab();
  await shows(page, 'BookA');
  assert.deepEqual(await page.locator('nav button').allInnerTexts(), ['main.ly paper=a4', 'main.ly paper=a5']);
  p.write({ 'main.ly': score("e'1") });
  await shows(page, 'BookB');
  await page.getByLabel('Book', { exact: true }).selectOption('song-a4-A.pdf');
  await shows(page, 'BookA');
  await page.getByRole('button', { name: 'paper=a5' }).click();
  await page.locator('#save[download="song-a5-A.pdf"]').waitFor();
  assert.ok(!p.has('released'));
});
