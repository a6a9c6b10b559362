import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from './from-source.js';

const { mayDependOn, mayHide, ChangeOrigins } = await fromSource(
  'features/watch/staleness',
  'features/watch/saves/change-origins',
);
const engraving = (areAll) => ({
  job: { kind: 'engraving' },
  reads: new Set(['/p/a.ily']),
  result: { reads: { areAll } },
});

test('a save makes a job stale if it read the file, or may have', () => {
  assert.equal(mayDependOn(engraving(true), '/p/a.ily', true), true);
  assert.equal(mayDependOn(engraving(true), '/p/b.ily', false), false);
  assert.equal(mayDependOn(engraving(false), '/p/b.ily', false), true);
  assert.equal(mayDependOn(engraving(true), '/p/font.otf', false), true);
  assert.equal(mayDependOn({ job: { kind: 'command' }, reads: new Set() }, '/p/a.ily', true), false);
  assert.deepEqual([mayHide(engraving(true), '/q/a.ily'), mayHide(engraving(true), '/q/b.ily')], [true, false]);
});

test("what a command keeps writing does not count as the user's saves", () => {
  const origins = new ChangeOrigins();
  const originOf = (file) => origins.originOf(file, Date.now(), false);
  assert.equal(originOf('todo.txt'), 'user');
  origins.timeJob(true, new Promise(() => {}));
  assert.deepEqual(['a.zip', 'todo.txt', 'a.ly', 'a.ly'].map(originOf), ['job', 'user', 'unsure', 'command']);
});
