import assert from 'node:assert/strict';
import { test } from 'node:test';
import { project, TUNE, terminal } from '../../../helpers.js';

test('the browser gets the address, which stays at the top of the terminal, and Ctrl-C ends it all', async (t) => {
  const p = project({ 'main.ly': TUNE, '../browser': '#!/bin/sh\necho "$@" >> ../opened' });
  const tty = terminal(t, p, 'sh -c "trap : INT; mkly --preview; echo ended; read x"', {
    BROWSER: `${p.path('../browser')} --new`,
  });
  await tty.shows(/1 built/);
  p.write({ 'main.ly': '\\oops' });
  await tty.shows(/1 failed/);
  assert.deepEqual(p.lines('../opened'), [`--new ${tty.screen().split('\n')[0]}`]);
  tty.press('C-c');
  await tty.shows(/ended/);
  assert.deepEqual([p.scratch(), p.has('output')], [[], false]);
});
