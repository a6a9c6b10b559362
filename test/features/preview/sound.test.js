// The preview's player, in a real browser.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { describe } from 'node:test';
import { buildSync } from 'esbuild';
import { parseMidi } from 'midi-file';
import { ly, project, ROOT, SINCE_2_24, until } from '../../helpers.js';
import { test } from '../../systems.js';
import { preview, shownPdf, shows } from './previewing.js';

/** Records in the page each tone that is scheduled, and the title of each link that is highlighted. */
function listen() {
  window.tones = [];
  window.lit = [];
  const { start } = OscillatorNode.prototype;
  OscillatorNode.prototype.start = function (time) {
    window.tones.push({ time, pitch: Math.round(69 + 12 * Math.log2(this.frequency.value / 440)) });
    start.call(this, time);
  };
  new MutationObserver((changes) => {
    for (const { target } of changes) if (target.matches('a[aria-current="true"]')) window.lit.push(target.title);
  }).observe(document.body, { subtree: true, attributeFilter: ['aria-current'] });
}

/** One note to a line, from line 4, so that a link's title says which note it is. */
const score = (notes, title = 'Air') =>
  ly(`\\header { title = "${title}" }\n{ \\tempo 4 = 200\n${notes.split(' ').join('\n')}\n}`);

async function opened(t, p, args) {
  const page = await (await preview(t, p, args)).tab();
  await page.getByText('Up to date').waitFor();
  await page.evaluate(listen);
  const play = page.getByRole('button', { name: 'Play' });
  const isOn = async () => (await play.getAttribute('aria-pressed')) === 'true';
  return {
    page,
    play,
    isOn,
    link: (line) => page.getByRole('link', { name: `main.ly:${line}`, exact: true }),
    /** Waits until playing ends, and returns what was played since the last call. */
    async heard() {
      await until(async () => !(await isOn()));
      const [tones, lit] = await page.evaluate(() => [window.tones.splice(0), window.lit.splice(0)]);
      return {
        tones,
        pitches: tones.map(({ pitch }) => pitch),
        lines: lit.map((title) => Number(title.split(':')[1])),
      };
    },
    lights: (line) => page.waitForFunction((title) => window.lit.includes(title), `main.ly:${line}`),
  };
}

// LilyPond 2.22 has no performers in Scheme.
describe('the sound in the page', SINCE_2_24, () => {
  test('Play, Space and Shift-click start at the right notes, which light up in turn, through all movements', async (t) => {
    const second = "\\score { { \\tempo 4 = 200 \\repeat volta 2 { b'2 } } }";
    const p = project({ 'main.ly': score("c'2 d' e' f' g'1") + second });
    const { page, play, link, heard } = await opened(t, p);
    await play.click();
    const whole = await heard();
    assert.deepEqual(whole.pitches, [60, 62, 64, 65, 67, 71, 71]);
    assert.deepEqual(whole.lines.slice(0, 6), [4, 5, 6, 7, 8, 10]);
    assert.equal((whole.tones[1].time - whole.tones[0].time).toFixed(3), '0.600');
    assert.equal(await page.locator('a[aria-current="true"]').count(), 0);

    await page.getByLabel('Speed').fill('999');
    await link(7).click({ modifiers: ['Shift'] });
    const fromNote = await heard();
    assert.deepEqual([fromNote.pitches, p.lines('../edited')], [[65, 67, 71, 71], []]);
    assert.equal((fromNote.tones[1].time - fromNote.tones[0].time).toFixed(3), '0.200');

    p.write({ 'main.ly': score("c'2 d' e' fis' g'1") + second });
    await page.locator('#pages .stack:not(.waiting) .changed').waitFor();
    await page.keyboard.press('Space');
    assert.deepEqual((await heard()).pitches, [64, 66, 67, 71, 71]);
    assert.equal(await page.getByLabel('Speed').inputValue(), '300');
  });

  test('a pause and a save keep the place, and the pages follow until the user scrolls', async (t) => {
    const notes = "c'2 d' e'1\\pageBreak f'1~ 1~ 1~ 1~ 1~ 1~ 1~ 1\\pageBreak g'1\\pageBreak a'1";
    const p = project({ 'main.ly': score(notes) });
    const { page, play, heard, lights, isOn } = await opened(t, p);
    const pageNumber = () => page.getByLabel('Page', { exact: true }).inputValue();
    await play.click();
    await lights(7);
    await page.keyboard.press('Space');
    await heard();
    await until(async () => (await pageNumber()) === '2');

    await page.getByLabel('Speed').fill('25');
    await page.keyboard.press('Space');
    await page.waitForFunction(() => window.tones.length > 0);
    p.write({ 'main.ly': score(notes.replace("g'1", "gis'1"), 'Saved') });
    await shows(page, 'Saved');
    await page.waitForFunction(() => window.tones.length > 1);
    assert.ok(await isOn());

    await page.getByLabel('Page', { exact: true }).fill('1');
    await page.keyboard.press('Enter');
    await page.getByLabel('Speed').fill('300');
    await page.keyboard.press('Enter');
    assert.deepEqual([...new Set((await heard()).pitches)], [65, 68, 69]);
    assert.equal(await pageNumber(), '1');
  });

  test('Solo plays the staff that was clicked, and the MIDI file is what is played', async (t) => {
    const p = project({ 'main.ly': ly("<< \\new Staff { \\tempo 4 = 200\ng'2 a' }\n\\new Staff {\nc'2\nd' } >>") });
    const { page, link, heard } = await opened(t, p);
    async function saved(name) {
      const [download] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Save MIDI').click()]);
      assert.equal(download.suggestedFilename(), name);
      const events = parseMidi(fs.readFileSync(await download.path())).tracks.flat();
      return events.filter(({ type }) => type === 'noteOn').map(({ noteNumber }) => noteNumber);
    }
    assert.deepEqual((await saved('song.mid')).sort(), [60, 62, 67, 69]);
    await page.getByRole('button', { name: 'Solo' }).click();
    await link(5).click({ modifiers: ['Shift'] });
    const { pitches, lines } = await heard();
    assert.deepEqual(
      [pitches, lines, await saved('song-part-2.mid')],
      [
        [60, 62],
        [5, 6],
        [60, 62],
      ],
    );
  });

  test('Solo names its part, offers the others, and keeps it across movements, saves and rests', async (t) => {
    const staff = (name, notes) => `\\new Staff \\with { instrumentName = "${name}" } ${notes}`;
    const source = (soprano) =>
      ly(`\\score { ${staff('S. A.', `<< { \\tempo 4 = 300\n${soprano} e'' } \\\\ {\nr4\nf'4 g'2 } >>`)} }
        \\score { << ${staff('Descant', "{ \\tempo 4 = 300 g''2 }")} ${staff('Soprano', "c''2")} ${staff('Alto', "a'2")} >> }`);
    const p = project({ 'main.ly': source("d''2") });
    const { page, play, link, heard } = await opened(t, p);
    const part = page.getByLabel('Part', { exact: true });
    await page.getByRole('button', { name: 'Solo' }).click();
    await part.selectOption('Alto');
    assert.deepEqual(await part.locator('option').allTextContents(), ['Soprano', 'Alto', 'Descant']);
    await play.click();
    assert.deepEqual((await heard()).pitches, [65, 67, 69]);

    // Both Solo and Play wait for this sound, and it must start only once.
    const requests = [];
    await page.route('**/*sound.json', (route) => requests.push(route));
    p.write({ 'main.ly': source("dis''2") });
    await page.locator('#pages .stack:not(.waiting) .changed').waitFor();
    await page.keyboard.press('Space');
    await until(() => requests.length > 0);
    for (const route of requests) await route.continue();
    assert.deepEqual((await heard()).pitches, [65, 67, 69]);
    await link(4).click({ modifiers: ['Shift'] });
    assert.deepEqual([(await heard()).pitches, await part.inputValue()], [[65, 67, 69], 'Alto']);
  });

  test('a change to a whole-bar rest plays from its bar, there is a way back, and a lost jump is named', async (t) => {
    const p = project({ 'main.ly': score("c'4 d' e' f' g'1 a'1^\"D.S.\"") });
    const { page, heard } = await opened(t, p);
    p.write({ 'main.ly': score("c'4 d' e' f' R1 a'1^\"D.S.\"") });
    await page.locator('#pages .stack:not(.waiting) .changed').waitFor();
    await page.keyboard.press('Space');
    await page.getByText(/main.ly:9: "D.S." is not followed/).waitFor();
    await page.waitForFunction(() => window.tones.length > 0);
    await page.keyboard.press('Space');
    assert.deepEqual((await heard()).pitches, [69]);
    await page.getByLabel('Back to the start').click();
    await page.keyboard.press('Space');
    assert.deepEqual((await heard()).pitches, [60, 62, 64, 65, 69]);
  });

  test('Play waits for the pages that are on their way, if the old ones have lost their sound', async (t) => {
    const held = '#(while (file-exists? "../../hold") (usleep 10000))';
    const p = project({ 'main.ly': score("c'4") });
    const { page, play, heard } = await opened(t, p);
    await page.route('**/1-sound.json', (route) => route.fulfill({ status: 404 }));
    p.write({ '../hold': '', 'main.ly': score("d'4") + held });
    await page.getByText('Engraving').waitFor();
    await play.click();
    await page.getByText('still making the sound').waitFor();
    fs.rmSync(p.path('../hold'));
    assert.deepEqual((await heard()).pitches, [62]);
  });

  test('a first look plays from the changed bar, and so does the whole score after it', async (t) => {
    const wait = '#(define (page-post-process . _) (while (file-exists? "../../hold") (usleep 10000)) (sleep 3))';
    const notes = (note) => `${score(`${"c'1 ".repeat(20)}${note} e'1 f'1 g'1 a'1`)}\\paper { ${wait} }`;
    const p = project({ 'main.ly': notes("d'1") });
    const { page, heard } = await opened(t, p);
    p.write({ '../hold': '', 'main.ly': notes("dis'1") });
    await page.locator('#strip .stack:not(.waiting) .changed').waitFor();
    await page.keyboard.press('Space');
    const { pitches, lines } = await heard();
    assert.deepEqual(
      [pitches, lines],
      [
        [63, 64, 65],
        [24, 25, 26],
      ],
    );
    fs.rmSync(p.path('../hold'));
    await page.getByText('Up to date').waitFor();
    await page.keyboard.press('Space');
    assert.deepEqual((await heard()).pitches, [63, 64, 65, 67, 69]);
  });

  test('rendered offline, pitches are clear, instruments differ, and a full orchestra does not clip', async (t) => {
    const staff = (instrument, music) => `\\new Staff \\with { midiInstrument = "${instrument}" } { ${music} }`;
    const orchestra = Array.from({ length: 40 }, (_, index) =>
      staff(
        index % 2 ? 'trumpet' : 'timpani',
        `#(make-music 'NoteEvent 'duration (ly:make-duration 0) 'pitch
        (ly:make-pitch -2 ${index >> 1}) 'articulations (list #{ -\\fffff #}))`,
      ),
    );
    const movements = [
      staff('acoustic grand', "e,2 c'2 fis''2 aih'2"),
      staff('violin', "c'2"),
      '\\drums { sn2 }',
      `<< ${orchestra.join(' ')} \\drums { <bd sn cymc>1\\fffff } >>`,
    ];
    const p = project({ 'main.ly': ly(movements.map((music) => `\\score { ${music} }`).join('\n')) });
    const { page } = await opened(t, p);
    const contents = ['mix', 'synthesizer', '../../../../music/index']
      .map((name) => `export * from './${name}.ts';`)
      .join('');
    const stdin = { contents, resolveDir: `${ROOT}src/features/preview/browser/sound` };
    const [{ text }] = buildSync({ stdin, bundle: true, write: false, globalName: 'window.audio' }).outputFiles;
    await page.evaluate(text.replace('var window;', ''));
    const { soundUrl } = await shownPdf(page.url());
    async function render([url, rate]) {
      const { mix, timelineOf, Synthesizer } = window.audio;
      const { tones, duration } = timelineOf(await (await fetch(url)).json());
      const context = new OfflineAudioContext(1, Math.ceil(duration * rate), rate);
      const synthesizer = new Synthesizer(context);
      for (const tone of mix(tones, 1)) synthesizer.play(tone, context.destination);
      const rendered = await context.startRendering();
      return { starts: [...new Set(tones.map(({ start }) => start))], samples: [...rendered.getChannelData(0)].join() };
    }
    const { starts, samples } = await page.evaluate(render, [soundUrl, RATE]);

    const all = samples.split(',').map(Number);
    const part = (index, from, to) => all.slice((starts[index] + from) * RATE, (starts[index] + to) * RATE);
    const [piano, violin, snare, tutti] = [1, 4, 5, 6];
    assert.deepEqual(
      [0, 1, 2, 3, 4].map((index) => strongestPitch(part(index, 0.05, 0.55))),
      [40, 60, 78, 69.5, 60],
    );
    const left = (index) => peakOf(part(index, 0.9, 1)) / peakOf(part(index, 0, 0.1));
    assert.ok(left(snare) === 0 && left(piano) > 0.1 && left(piano) < 0.4 && left(violin) > 0.6);
    assert.ok(peakOf(all) < 1, `the peak is ${peakOf(all)}`);
    assert.ok(peakOf(part(tutti, 0, 1)) > peakOf(part(piano, 0, 1)) && peakOf(part(piano, 0, 1)) > 0.1);
  });
});

test('Play says so while it waits for the sound', async (t) => {
  const { page, play } = await opened(t, project({ 'main.ly': score("c'4") }));
  const held = [];
  await page.route('**/*-sound.json', (route) => held.push(route));
  await play.click();
  const notice = page.getByText('still making the sound');
  await notice.waitFor();
  await held[0].continue();
  await notice.waitFor({ state: 'detached' });
});

test('pages without notes say that there is nothing to hear', async (t) => {
  const { page, play, isOn } = await opened(t, project({ 'main.ly': ly('\\markup Words') }));
  await play.click();
  await page.getByText('There is nothing to hear').waitFor();
  assert.equal(await isOn(), false);
});

const RATE = 22_050;

const peakOf = (samples) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

/** The MIDI pitch, to a quarter tone, whose frequency has the most energy. */
function strongestPitch(samples) {
  function energyAt(pitch) {
    const step = (2 * Math.PI * 440 * 2 ** ((pitch - 69) / 12)) / RATE;
    const sum = (wave) => samples.reduce((total, sample, index) => total + sample * wave(step * index), 0);
    return Math.hypot(sum(Math.cos), sum(Math.sin));
  }
  const energies = Array.from({ length: 150 }, (_, index) => energyAt(30 + index / 2));
  return 30 + energies.indexOf(Math.max(...energies)) / 2;
}
