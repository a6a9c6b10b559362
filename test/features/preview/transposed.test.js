import assert from 'node:assert/strict';
import fs from 'node:fs';
import { ly, pdfText, project, SINCE_2_24, TUNE, until } from '../../helpers.js';
import { test } from '../../systems.js';
import { finishedState, hear } from './hearing.js';
import { preview } from './previewing.js';

test('the preview shows and plays a transposed score, after a save too', SINCE_2_24, async (t) => {
  const source = (note) => ly(`<< \\new ChordNames \\chordmode { c1:m } \\new Staff { ${note}1 } >>`);
  const p = project({ 'main.ly': source("g'") });
  const { address, run } = await preview(t, p, ['--transpose', '+2', '--for', 'Bb']);
  async function assertShows(melodyNote) {
    const { pdf, tones } = await hear(address, (await finishedState(address)).pages.pdfs[0]);
    fs.writeFileSync(p.path('../shown.pdf'), pdf);
    assert.match(pdfText(p.path('../shown.pdf')), /\bEm\b/);
    assert.deepEqual(new Set(tones.map(({ pitch }) => pitch)), new Set([62, 65, 69, melodyNote]));
  }
  await assertShows(69);
  p.write({ 'main.ly': source("f'") });
  await until(() => run.stdout.match(/\d built/g)?.length === 2);
  await assertShows(67);
});

test('the preview refuses several keys', () =>
  project({ 'main.ly': TUNE }).fails(
    2,
    ['--preview', '--for', 'C,Bb'],
    /one key at a time\.\nGive --for only one value/,
  ));
