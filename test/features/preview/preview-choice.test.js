// Which score the preview engraves and what it tells the page, read from its events.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { fingerprint, ly, project, SERIES, SINCE_2_24, until } from '../../helpers.js';
import { test } from '../../systems.js';
import { preview, statesOf } from './previewing.js';

const tune = (notes) => ly(`{ ${notes} }`);

/** A preview, with the `state` that a page would have now. */
async function followed(t, p, args) {
  const started = await preview(t, p, args);
  const self = { ...started, state: { engraving: '' } };
  void (async () => {
    for await (const state of statesOf(started.address)) self.state = state;
  })().catch(() => {});
  self.has = (condition) =>
    until(
      () => condition(self.state),
      () => `${condition} in ${JSON.stringify(self.state)}`,
    );
  self.settles = (condition) => self.has((state) => state.engraving === undefined && condition(state));
  self.shows = (score) => self.settles(({ pages, messages }) => pages?.score === score && messages.length === 0);
  self.download = async (url, file) =>
    p.write({ [file]: Buffer.from(await (await fetch(started.address + url)).arrayBuffer()) });
  return self;
}

test('it waits for the first notes in an empty folder and in an empty file, and says so', async (t) => {
  const p = project();
  const view = await followed(t, p);
  await view.settles(({ waiting }) => /no score here yet/.test(waiting));
  await until(() => /no score here yet/.test(view.run.stdout));
  p.write({ 'new.ly': tune("c'1") });
  await view.shows('new.ly');
  assert.equal(view.state.waiting, undefined);

  for (const [args, waiting] of [
    [[], /no score here yet/],
    [['new.ly'], /new.ly has no notes yet/],
  ]) {
    const empty = project({ 'new.ly': '' });
    const other = await followed(t, empty, args);
    await other.settles((state) => waiting.test(state.waiting));
    empty.write({ 'new.ly': tune("c'1") });
    await other.shows('new.ly');
    await other.stop();
  }
});

for (const args of [[], ['tunes/air.ly', 'jig.ly'], ['tunes/']])
  test(`it follows a score that is renamed or moved, with the targets [${args}]`, async (t) => {
    const p = project({ 'jig.ly': tune("d'1"), 'tunes/air.ly': tune("c'1") });
    fs.utimesSync(p.path('jig.ly'), 0, 0);
    const view = await followed(t, p, args);
    await view.shows('tunes/air.ly');
    p.sh('mv tunes/air.ly tunes/slow-air.ly');
    await view.shows('tunes/slow-air.ly');
    assert.equal(view.state.pages.formerScore, 'tunes/air.ly');
    p.sh('mv tunes airs');
    await view.shows('airs/slow-air.ly');
    // From one disk to another, a move is a copy and a deletion.
    p.sh('mv airs/slow-air.ly ../away; mkdir airs/old; cp ../away airs/old/slow-air.ly');
    await view.shows('airs/old/slow-air.ly');
  });

test('a checkout that changes another score does not turn to it, and a save does', async (t) => {
  const p = project({ 'main.ly': tune("c'1"), 'part-a.ly': tune("d'1") });
  p.sh('git init -q -b main; git add .; git commit -qm one; git checkout -qb other; echo % >> part-a.ly');
  p.sh('git commit -qam two; git checkout -q main');
  const view = await followed(t, p, ['-d', '-o', 'output']);
  await view.shows('main.ly');
  const savesSeen = () => view.run.stderr.split('saved: part-a.ly').length;
  for (const command of ['git checkout -q other', 'git checkout -q main -- part-a.ly', 'git reset -q --hard']) {
    const before = savesSeen();
    p.sh(command);
    await until(() => savesSeen() > before);
  }
  assert.doesNotMatch(view.run.stdout, /part-a/);
  assert.equal(view.state.score, 'main.ly');
  p.write({ 'part-a.ly': tune("e'1") });
  await view.shows('part-a.ly');
});

test('a save that changes only white space keeps the marks, at their new places', async (t) => {
  const p = project({ 'main.ly': tune("c'4 d' e' f'") });
  const view = await followed(t, p);
  await view.shows('main.ly');
  p.write({ 'main.ly': tune("c'4 d' g' f'") });
  await view.settles(({ pages }) => pages.changed.length > 0);
  const { editNumber } = view.state.pages;
  p.write({ 'main.ly': tune("\n  c'4 d'\n  g' f'") });
  await view.settles(({ pages }) => pages.changed[0]?.line !== 2);
  assert.deepEqual(view.state.pages.changed, [{ file: p.path('main.ly'), line: 4, from: 2, text: "g'" }]);
  assert.equal(view.state.pages.editNumber, editNumber);
});

test('marks are measured from the pages last shown, and a new comment marks nothing', async (t) => {
  const hold = '#(while (file-exists? "../../hold") (system "touch ../../held") (usleep 10000))';
  const score = (notes) => ly(`${hold}\n{ ${notes}\n}`);
  const p = project({ 'main.ly': score('c4 d e f'), 'part-a.ly': tune('c1') });
  const view = await followed(t, p, ['-d', '-o', 'output']);
  async function marksAfter(files) {
    const before = view.state.pages?.pdfs[0].url;
    p.write(files);
    await view.settles(({ pages }) => pages && pages.pdfs[0].url !== before);
    return view.state.pages.changed.map(({ from, text }) => `${from} ${text}`);
  }
  async function saveTypo(notes) {
    p.write({ 'main.ly': score(`${notes} \\oops`) });
    await view.settles(({ messages }) => messages.length > 0);
  }
  await view.shows('main.ly');
  assert.deepEqual(await marksAfter({ 'main.ly': score('c4 e e f') }), ['5 e']);

  await saveTypo('d4 e e f');
  assert.deepEqual(await marksAfter({ 'main.ly': score('d4 e e g') }), ['2 d4', '9 g']);
  await saveTypo('d4 e e g');
  assert.deepEqual(await marksAfter({ 'main.ly': score('d4 e e g') }), ['2 d4', '9 g']);

  await saveTypo('d4 e a g');
  assert.deepEqual(await marksAfter({ 'part-a.ly': tune('d1') }), ['2 d1']);
  assert.deepEqual(await marksAfter({ 'main.ly': score('d4 e a g') }), ['7 a']);

  p.write({ '../hold': '', 'main.ly': score('d4 f a g') });
  await until(() => p.has('../held'));
  const savesSeen = () => view.run.stderr.split('saved: main.ly').length;
  const seen = savesSeen();
  const marks = marksAfter({ 'main.ly': score('d4 f a b') });
  await until(() => savesSeen() > seen);
  fs.rmSync(p.path('../hold'));
  assert.deepEqual(await marks, ['5 f', '9 b']);

  assert.deepEqual(await marksAfter({ 'main.ly': score('d4 f a b % the end') }), []);
});

// Cairo writes its links in another way.
for (const backend of SERIES >= 26 ? ['ps', 'cairo'] : ['ps'])
  test(`the clean PDF from ${backend} has the same pages and its other links, but no path`, async (t) => {
    const contents = '\\markuplist \\table-of-contents \\pageBreak \\tocItem \\markup Air';
    const p = project({ 'main.ly': ly(`${contents} { c'1 }`) }, 'private-folder');
    const view = await followed(t, p, ['--', `-dbackend=${backend}`]);
    await view.shows('main.ly');
    const [{ url, cleanUrl }] = view.state.pages.pdfs;
    await view.download(url, '../linked.pdf');
    await view.download(cleanUrl, '../clean.pdf');
    assert.match(p.read('../linked.pdf'), /private-folder|ObjStm/);
    assert.doesNotMatch(p.read('../clean.pdf'), /private-folder|textedit|ObjStm/);
    const links = p.sh('pdftohtml -stdout -i -noframes ../clean.pdf');
    assert.match(links, /href="[^"]*#2"/);
    assert.match(links, /href="https:..lilypond.org/);
    assert.equal(fingerprint(p.path('../clean.pdf')), fingerprint(p.path('../linked.pdf')));
  });

test(
  'a first look and its whole score run at once, and an error in the first stops the second',
  SINCE_2_24,
  async (t) => {
    const hold = '(close-port (open-output-file "../../held")) (while (file-exists? "../../hold") (usleep 10000))';
    const score = (note) => ly(`\\paper { #(define (page-post-process . _) ${hold}) }\n{ c'1\n${note} }`);
    const p = project({ 'main.ly': score("d'1"), '../hold': '' });
    const view = await followed(t, p);
    await until(() => p.has('../held'));
    // The whole score has never finished, but it has run for long enough to count as slow.
    await new Promise((resolve) => setTimeout(resolve, 2100));
    fs.rmSync(p.path('../held'));
    p.write({ 'main.ly': score("e'1") });
    await view.has(({ firstLook, pages }) => firstLook?.excerpt === 'movement 1, bars 1-2' && !pages);
    await until(() => p.has('../held'));

    p.write({ 'main.ly': score("e'1 \\oops") });
    await view.settles(({ messages }) => messages.some(({ text }) => /oops/.test(text)));
    fs.rmSync(p.path('../hold'));
    p.write({ 'main.ly': score("f'1") });
    await view.shows('main.ly');
    assert.equal(view.state.firstLook, undefined);
  },
);

test('the terminal counts a score and its first look as one, whichever fails first', SINCE_2_24, async (t) => {
  // Both runs wait in the parser: the whole score for long enough to be slow, and the first look for the other's end.
  const wait = `#(if (string-contains (ly:parser-output-name) "excerpt")
      (while (file-exists? "../../hold") (usleep 10000))
      (sleep 3))`;
  const score = (note) => ly(`${wait}\n{ c'1\n${note} }`);
  const p = project({ 'main.ly': score("d'1") });
  const view = await followed(t, p);
  const tallies = () => view.run.stdout.match(/^\d.*(?= in )/gm) ?? [];
  await until(() => tallies().length === 1);

  p.write({ 'main.ly': score("e'1") });
  await until(() => tallies().length === 2);
  assert.match(view.run.stdout, /bars 1-2/);

  p.write({ '../hold': '', 'main.ly': score("e'1 \\oops") });
  await until(() => /oops/.test(view.run.stderr));
  fs.rmSync(p.path('../hold'));
  await until(() => tallies().length === 3);

  p.write({ 'main.ly': score("e'1 \\again") });
  await until(() => tallies().length === 4);
  assert.deepEqual(tallies(), ['1 built', '1 built', '1 failed', '1 failed']);
  assert.doesNotMatch(view.run.stderr, /also broke/);
});

test("a message's link counts characters, although LilyPond's column expands tabs", async (t) => {
  const view = await followed(t, project({ 'main.ly': tune("c'1\n\t\t\\oops") }));
  await view.settles(({ messages }) => messages.length > 0);
  const { line, char, column } = view.state.messages[0].at;
  assert.deepEqual([line, char, column], [3, 2, 17]);
});

test('the link of a pasted character leads to it, after tabs and a letter of two UTF-16 units', async (t) => {
  const view = await followed(t, project({ 'main.ly': tune('c1\n\t\tc4^"𝄞" d4\u00a0e4') }));
  await view.settles(({ messages }) => messages.length > 0);
  const [{ text, at }] = view.state.messages;
  assert.match(text, /no-break space/);
  assert.deepEqual([at.line, at.char, at.column], [3, 11, 26]);
});
