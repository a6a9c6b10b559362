// Which score an excerpt is cut from.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { ly, project, SINCE_2_24, watch } from '../../helpers.js';
import { test } from '../../systems.js';

const targetsWith = (status, { jobs }) => jobs.filter((job) => job.status === status).map(({ target }) => target);

const collection = () =>
  project({
    'a.ly': ly('\\include "notes.ily" { \\one }'),
    'b.ly': ly("{ c'1 d'1 }"),
    'c.ly': ly('\\include "notes.ily" { $two }'),
    'notes.ily': "one = { c'1 c'1 c'1 }\ntwo = { d'1 }\n",
  });

test('--at takes the score that has the place', SINCE_2_24, async () => {
  for (const [place, name] of Object.entries({ 'b.ly:2': 'b', 'notes.ily:1': 'a', 'notes.ily:2': 'c' })) {
    const p = collection();
    await p.ok(['--at', place]);
    assert.deepEqual(p.files(), [`song-${name}-excerpt.pdf`]);
  }
});

test('--follow starts with the score saved last, and goes to the one that reads a save', SINCE_2_24, async (t) => {
  const p = collection();
  fs.utimesSync(p.path('b.ly'), new Date(), new Date(Date.now() + 1000));
  const session = watch(t, p, ['--follow']);
  assert.deepEqual(targetsWith('ok', await session.next()), ['b.ly']);
  p.write({ 'notes.ily': p.read('notes.ily').replace("c'1 }", "e'1 }") });
  assert.deepEqual(targetsWith('ok', await session.next()), ['a.ly']);
});
