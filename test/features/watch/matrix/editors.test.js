import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pdfText, project, TUNE, terminal } from '../../../helpers.js';

test('with Vim in a terminal, the screen shows the present state and the viewer opens once', async (t) => {
  const p = project({ 'main.ly': `${TUNE}\\markup one\n`, '../bin/xdg-open': '#!/bin/sh\necho "$1" >> ../opened' });
  const term = terminal(t, p, `PATH=${p.path('../bin')}:$PATH mkly --watch --open dev`);
  const edit = (change) => p.sh(`vim -u NONE -N -es -c 'set backup backupcopy=no' -c '%s/${change}/' -c wq main.ly`);
  const page = () => pdfText(p.path('output/song-pacON.pdf'));
  await term.shows(/1 built.*\nWatching/);
  edit('markup one/oops one');
  await term.shows(/main.ly:3:1: error.*Watching/s);
  assert.match(page(), /one/);
  edit('oops one/markup two');
  await term.shows(/1 built.*\nWatching/);
  assert.doesNotMatch(term.screen(), /error/);
  assert.match(page(), /two/);
  assert.deepEqual(p.lines('../opened'), [p.path('output/song-pacON.pdf')]);
});
