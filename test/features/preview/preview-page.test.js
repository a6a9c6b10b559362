// The preview's page in a real browser: its layout, list, messages, links and printing.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { ly, pdfText, project, until } from '../../helpers.js';
import { test } from '../../systems.js';
import { preview, shows } from './previewing.js';

const titled = (title, music = "{ c'1 }") => ly(`\\header { title = "${title}" }\n${music}`);
/** One note to a page. That of page 1 is on line 4. */
const pagesOf = (count, last = "d'1") => `{\n${"c'1 \\pageBreak\n".repeat(count - 1)}${last} }`;
const sheets = (page) => page.locator('#pages .stack:not(.waiting) .sheet');
const boxesOf = (locator) => locator.evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
const boxOf = async (locator) => (await boxesOf(locator))[0];
const isInside = (inner, outer) =>
  inner.top >= outer.top && inner.bottom <= outer.bottom && inner.left >= outer.left && inner.right <= outer.right;
const pageBox = (page) => page.getByLabel('Page', { exact: true });
const isOnPage = (page, number) => until(async () => (await pageBox(page).inputValue()) === String(number));

async function goTo(page, number) {
  await pageBox(page).fill(String(number));
  await page.keyboard.press('Enter');
  await isOnPage(page, number);
}

/** Saves, and waits until the pages of that save are on the screen. */
async function save(page, p, files) {
  const link = page.locator('#save');
  const before = await link.getAttribute('href');
  p.write(files);
  await until(async () => (await link.getAttribute('href')) !== before);
  await page.getByText('Up to date').waitFor();
}

test('an empty folder waits calmly, and the first pages are preceded by the progress', async (t) => {
  const p = project({});
  const page = await (await preview(t, p)).tab();
  await page.locator('#status').getByText('Waiting').waitFor();
  assert.match(await page.locator('#placeholder').innerText(), /\.ly/);
  assert.deepEqual([await page.getByRole('alert').count(), await page.getByRole('progressbar').count()], [0, 0]);

  const wait = '#(while (file-exists? "../../hold") (usleep 10000))';
  p.write({ '../hold': '', 'main.ly': titled('First', `${wait} { c'1 }`) });
  await page.getByRole('progressbar').waitFor();
  assert.equal(await pageBox(page).isVisible(), false);
  fs.rmSync(p.path('../hold'));
  await shows(page, 'First');
  assert.equal(await page.locator('#placeholder').isVisible(), false);
});

test('the list has folders as headings and shows long names, and the toolbar fits half a screen', async (t) => {
  const name = (index) => `Autumn Leaves - Ly - Key ${index} to Fsm for Standard.ly`;
  const longest = `${'A very long name '.repeat(8)}for Viola.ly`;
  const p = project({
    'main.ly': titled('Main'),
    [`Core/${longest}`]: titled('Longest'),
    ...Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`Wrappers/${name(index)}`, titled('Tune')])),
  });
  const page = await (await preview(t, p)).tab();
  await shows(page, 'Main');
  assert.deepEqual(await page.locator('nav').getByRole('heading').allInnerTexts(), ['Core', 'Wrappers']);
  const lines = page.getByRole('button', { name: `Wrappers/${name(0)}` }).locator('span span');
  assert.equal((await lines.allTextContents()).join(''), name(0));
  assert.ok(await lines.evaluateAll((all) => all.every((line) => line.scrollWidth <= line.clientWidth)));

  const showsItsEnd = (locator) =>
    locator.evaluate((line) => line.firstChild.getBoundingClientRect().right <= line.getBoundingClientRect().right + 1);
  const row = page.getByRole('button', { name: longest });
  assert.ok(await showsItsEnd(row.locator('.keeps-end')));
  await row.click();
  await shows(page, 'Longest');
  await page.locator('#list').evaluate((list) => list.scrollTo(0, 4000));
  await page.locator('#top-folder').getByText('Wrappers').waitFor();
  assert.ok((await page.locator('nav button').count()) < 30);

  assert.equal(await page.getByText('No score matches').isVisible(), false);
  await page.getByRole('searchbox').fill('no such tune');
  await page.getByText('No score matches').waitFor();

  await page.setViewportSize({ width: 640, height: 700 });
  await page.locator('nav').waitFor({ state: 'hidden' });
  assert.ok(await showsItsEnd(page.locator('h1')));
  const controls = await boxesOf(page.locator('header :is(button, input, a, h1, output)'));
  for (const [index, box] of controls.entries()) {
    assert.ok(box.width > 0 && isInside(box, { top: 0, left: 0, right: 640, bottom: 72 }));
    for (const other of controls.slice(0, index)) assert.ok(other.right <= box.left || other.bottom <= box.top);
  }
});

test('quick presses of ] and [ each count', async (t) => {
  const p = project(Object.fromEntries([...'abcdefgh'].map((name) => [`${name}.ly`, titled(`Tune-${name}`)])));
  fs.utimesSync(p.path('a.ly'), new Date(), new Date(Date.now() + 1000));
  const page = await (await preview(t, p)).tab();
  await shows(page, 'Tune-a');
  const pressAtOnce = (keys) =>
    page.evaluate((keys) => {
      for (const key of keys) dispatchEvent(new KeyboardEvent('keydown', { key }));
    }, keys);
  await pressAtOnce(']]]]]');
  await shows(page, 'Tune-f');
  await page.keyboard.type('[[[][', { delay: 15 });
  await shows(page, 'Tune-c');
  p.write({ 'g.ly': titled('Saved') });
  await shows(page, 'Saved');
  await pressAtOnce(']]]');
  await shows(page, 'Tune-h');
});

test('errors, warnings and notices stand below the pages, and errors can be collapsed', async (t) => {
  const p = project({ 'main.ly': titled('Good', "{ c'2 | }") });
  const page = await (await preview(t, p, [], { LYEDITOR: 'no-editor' })).tab();
  await shows(page, 'Good');
  const paneBottom = async () => (await boxOf(page.locator('#pages'))).bottom;
  const isBelowPages = async (locator) => (await boxOf(locator)).top >= (await paneBottom());
  await page.getByText('1 warning').click();
  await page.locator('#pages a').first().click();
  await page.locator('#notice').waitFor();
  assert.ok((await isBelowPages(page.locator('#notice'))) && (await isBelowPages(page.locator('#warnings'))));
  await page.keyboard.press('Escape');

  const sheet = await boxOf(sheets(page));
  const alert = page.getByRole('alert');
  p.write({ 'main.ly': titled('Bad', "{ c'1 \\oops }") });
  await alert.waitFor();
  assert.ok(await isBelowPages(alert));
  assert.deepEqual(await boxOf(sheets(page)), sheet);
  const bottom = await paneBottom();
  await page.getByRole('button', { name: /\d errors?/ }).click();
  assert.ok(!(await alert.isVisible()) && (await paneBottom()) > bottom);
  await page.keyboard.press('e');
  await alert.waitFor();
  await page.keyboard.press('Escape');
  await alert.waitFor({ state: 'hidden' });
  p.write({ 'main.ly': titled('Bad', "{ c'1 \\other }") });
  await alert.getByText('other').first().waitFor();
});

test('white space, a reload and a new name keep the marks, the zoom and the place', async (t) => {
  const p = project({ 'air.ly': titled('Air', pagesOf(6)) });
  const page = await (await preview(t, p)).tab();
  await shows(page, 'Air');
  await save(page, p, { 'air.ly': titled('Air', pagesOf(6, "e'1")) });
  await page.locator('.changed').waitFor();
  await page.keyboard.press('+');
  await goTo(page, 3);
  await page.locator('#pages').evaluate((pane) => pane.scrollBy(0, 77));
  const view = async () => [await page.locator('#zoom').innerText(), await boxOf(sheets(page).nth(2))];
  const before = await view();

  await save(page, p, { 'air.ly': titled('Air', pagesOf(6, "   e'1")) });
  assert.deepEqual(await view(), before);
  await page.reload();
  await shows(page, 'Air');
  assert.deepEqual(await view(), before);
  await goTo(page, 6);
  await page.locator('.changed').waitFor();

  await goTo(page, 3);
  await page.locator('#pages').evaluate((pane) => pane.scrollBy(0, 77));
  fs.renameSync(p.path('air.ly'), p.path('aria.ly'));
  await page.locator('#save[download*="aria"]').waitFor();
  assert.deepEqual(await view(), before);
});

test('a whole page fits, facing pages stand side by side and turn by a key, and a reload keeps that and the book', async (t) => {
  const book = (first) =>
    `\\book { \\bookOutputSuffix "from${first}" \\paper { first-page-number = ${first} } \\markup From${first} ${pagesOf(5)} }`;
  const p = project({ 'main.ly': ly(`${book(1)}\n${book(2)}`) });
  const page = await (await preview(t, p)).tab();
  await shows(page, 'From1');
  await goTo(page, 3);
  await page.keyboard.press('1');
  assert.ok(isInside(await boxOf(sheets(page).nth(2)), await boxOf(page.locator('#pages'))));

  const sides = async () => (await boxesOf(sheets(page))).map(({ left }) => (left < 400 ? 'L' : 'R')).join('');
  await page.getByLabel('Two pages side by side').click();
  assert.equal(await sides(), 'RLRLR');
  const [, second, third] = await boxesOf(sheets(page));
  const pane = await boxOf(page.locator('#pages'));
  assert.ok(second.top === third.top && isInside(second, pane) && isInside(third, pane));
  for (const [key, index] of [
    ['ArrowRight', 3],
    ['PageUp', 1],
    ['ArrowLeft', 0],
    ['ArrowLeft', 0],
    ['PageDown', 1],
  ]) {
    await page.keyboard.press(key);
    assert.ok(Math.abs((await boxOf(sheets(page).nth(index))).top - second.top) <= 1, key);
  }
  await page.getByLabel('Book', { exact: true }).selectOption({ index: 1 });
  await shows(page, 'From2');
  assert.equal(await sides(), 'LRLRL');
  await page.reload();
  await shows(page, 'From2');
  assert.deepEqual([await sides(), await page.locator('#fit-page').getAttribute('aria-pressed')], ['LRLRL', 'true']);
});

test('links within the PDF go to their page, and Save gives a PDF without links to the sources', async (t) => {
  const music = `\\markuplist \\table-of-contents \\markup \\page-link #2 Second \\markup \\with-link #'third Third \\pageBreak
    { c'1 \\pageBreak \\label #'third c'1 \\pageBreak \\tocItem \\markup Finale c'1 }`;
  const p = project({ 'main.ly': ly(music) });
  const page = await (await preview(t, p)).tab();
  for (const [text, number] of Object.entries({ Finale: 4, Second: 2, Third: 3 })) {
    await shows(page, text);
    await goTo(page, 1);
    await sheets(page).first().locator('.to-page').first().waitFor();
    const { x, y, width, height } = await boxOf(page.getByText(text));
    await page.mouse.click(x + width / 2, y + height / 2);
    await isOnPage(page, number);
  }
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Save the PDF').click()]);
  assert.doesNotMatch(String(execFileSync('pdfinfo', ['-url', await download.path()])), /textedit/);
});

test('Save waits for the pages of the last save or the chosen score, and gives old ones only when asked again', async (t) => {
  const held = (title) => titled(title, '#(while (file-exists? "../../hold") (usleep 10000)) { c1 }');
  const p = project({ 'main.ly': held('First'), 'part-a.ly': held('Part') });
  const page = await (await preview(t, p)).tab();
  const downloads = [];
  page.on('download', (download) => downloads.push(download));
  async function nextTitleSaved() {
    await until(() => downloads.length > 0);
    return pdfText(await downloads.shift().path()).split('\n')[0];
  }
  async function saveWhileHeld() {
    await page.getByLabel('Save the PDF').click();
    await page.getByText('as soon as it is ready').waitFor();
    fs.rmSync(p.path('../hold'));
  }
  await shows(page, 'First');
  p.write({ '../hold': '', 'main.ly': held('Second') });
  await page.getByText('Engraving…').waitFor();
  await saveWhileHeld();
  assert.equal(await nextTitleSaved(), 'Second');

  p.write({ '../hold': '' });
  await page.keyboard.press(']');
  await saveWhileHeld();
  assert.equal(await nextTitleSaved(), 'Part');

  p.write({ '../hold': '', 'part-a.ly': `${held('Broken')} \\oops` });
  await page.getByText('Engraving…').waitFor();
  await saveWhileHeld();
  await page.getByText('Nothing was saved: the score has failed').waitFor();
  assert.deepEqual(downloads, []);
  await page.getByRole('link', { name: 'Save the old version' }).click();
  assert.equal(await nextTitleSaved(), 'Part');
  await page.getByLabel('Save MIDI').click();
  await page.getByText('Nothing was saved').waitFor();

  p.write({ '../hold': '', 'part-a.ly': held('Mended') });
  await page.getByText('Engraving…').waitFor();
  await page.getByLabel('Save the PDF').click();
  await page.keyboard.press('Escape');
  fs.rmSync(p.path('../hold'));
  await shows(page, 'Mended');
  assert.deepEqual([downloads, await page.locator('#notice').isVisible()], [[], false]);
});

/** Each page of a PDF as grey pixels, at 30 to the inch. */
function pixelsOf(pdf) {
  const all = execFileSync('pdftoppm', ['-gray', '-r', '30', '-'], { input: pdf }).toString('latin1');
  return [...all.matchAll(/P5\n(\d+) (\d+)\n255\n/g)].map(({ 0: head, 1: width, 2: height, index }) => {
    const start = index + head.length;
    return { width: Number(width), pixels: Buffer.from(all.slice(start, start + width * height), 'latin1') };
  });
}

/** The lengths of the black bars on a PDF's pages, in tenths of the page's width. */
const barsOf = (pdf) =>
  pixelsOf(pdf).map(({ width, pixels }) => {
    const longest = Math.max(...(pixels.toString('latin1').match(/\0+/g) ?? ['']).map(({ length }) => length));
    return Math.round((10 * longest) / width);
  });

test('printing gives every page on its own paper, and says so if they are old or not ready', async (t) => {
  const bar = (tenths) => `\\markup \\filled-box #(cons 0 (* ${tenths} 11.95)) #'(0 . 10) #0 \\pageBreak`;
  const score = (...bars) => ly(`#(set-default-paper-size "a5landscape")\n${bars.map(bar).join('\n')}\n{ c'1 }`);
  const p = project({ 'main.ly': score(1, 2, 3, 4) });
  const page = await (await preview(t, p)).tab({ colorScheme: 'dark' });
  const isReady = () => page.locator('#printout.ready').waitFor({ state: 'attached' });
  const print = () => page.pdf({ preferCSSPageSize: true, printBackground: true });
  const read = (program, pdf, ...args) => String(execFileSync(program, args, { input: pdf }));
  await isReady();
  const printed = await print();
  assert.deepEqual(barsOf(printed), [1, 2, 3, 4, 0]);
  assert.match(read('pdfinfo', printed, '-'), /Page size: +59[456]\S* x 4(19|20)/);
  assert.match(read('pdfimages', printed, '-list', '-'), / 30[01] +30[01] /);
  assert.equal(read('pdftotext', printed, '-', '-').trim(), '');
  assert.equal(pixelsOf(await page.pdf()).length, 5);

  // While pictures cannot be made, the menu's printout must say so, and Ctrl-P must wait.
  await page.evaluate(() => {
    const { toBlob } = HTMLCanvasElement.prototype;
    const released = new Promise((resolve) => Object.assign(window, { release: resolve }));
    HTMLCanvasElement.prototype.toBlob = function (done) {
      released.then(() => toBlob.call(this, done));
    };
    window.print = () => Object.assign(window, { printed: document.querySelectorAll('#printout.ready img').length });
  });
  await save(page, p, { 'main.ly': score(5, 6) });
  assert.match(read('pdftotext', await print(), '-', '-'), /still preparing/);
  await page.keyboard.press('Control+p');
  await page.evaluate(() => window.release());
  await page.waitForFunction(() => window.printed === 3);
  assert.deepEqual(barsOf(await print()), [5, 6, 0]);

  p.write({ 'main.ly': ly('\\oops') });
  await page.getByRole('alert').waitFor();
  const old = await print();
  assert.match(read('pdftotext', old, '-', '-'), /older than the last save/);
  assert.equal(pixelsOf(old).length, 3);
  const noteEnd = Math.max(...read('pdftotext', old, '-bbox', '-', '-').match(/(?<=yMax=")[\d.]+/g));
  const [{ width, pixels }] = pixelsOf(old);
  const barStart = (Math.floor(pixels.indexOf(Buffer.alloc(20)) / width) * 72) / 30;
  assert.ok(barStart > noteEnd + 10, `the note ends at ${noteEnd} pt, and the music starts at ${barStart} pt`);
});

test('the viewer finds and reveals points, and reports Shift-clicks and only the scrolling of the user', async (t) => {
  const p = project({ 'main.ly': titled('Points', pagesOf(4)) });
  const page = await (await preview(t, p)).tab();
  const folder = fileURLToPath(new URL('../../../src/features/preview/browser/', import.meta.url));
  const listening = `
    const heard = [];
    viewer.onShown = () => heard.push('shown');
    viewer.onUserScroll = () => heard.push('scroll');
    viewer.onShiftClick = (point) => heard.push(point);
    Object.assign(window, { viewer, heard });`;
  const stdin = { contents: fs.readFileSync(`${folder}page.ts`, 'utf8') + listening, loader: 'ts', resolveDir: folder };
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false });
  await page.route('**/page.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: outputFiles[0].text }),
  );
  await page.reload();
  await shows(page, 'Points');
  const heard = () =>
    page.evaluate(async () => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      return window.heard.splice(0);
    });
  const titleAt = (point) => page.evaluate((at) => window.viewer.linkAt(at)?.title, point);

  await save(page, p, { 'main.ly': titled('Points', pagesOf(4, "e'1")) });
  await page.keyboard.press('-');
  assert.deepEqual(await heard(), ['shown', 'shown']);
  const change = await page.evaluate(() => window.viewer.shown.change);
  assert.equal(await titleAt(change), 'main.ly:7');
  assert.equal(await titleAt({ ...change, y: change.y + 0.005 }), 'main.ly:7');
  assert.equal(await titleAt({ ...change, y: change.y + 0.1 }), undefined);
  await page.locator('.changed').click({ modifiers: ['Shift'] });
  await page.locator('.changed').press('Shift+Enter');
  assert.deepEqual(await heard(), [change, change]);
  assert.deepEqual([await page.evaluate(() => String(getSelection())), p.lines('../edited')], ['', []]);

  await page.evaluate(() => window.viewer.reveal({ page: 0, x: 0.5, y: 0.2 }));
  await isOnPage(page, 1);
  assert.deepEqual([await heard(), await titleAt(change)], [[], undefined]);
  await goTo(page, 2);
  assert.deepEqual(await heard(), ['scroll']);
  await page.mouse.wheel(0, 200);
  await until(async () => (await heard()).includes('scroll'));
});
