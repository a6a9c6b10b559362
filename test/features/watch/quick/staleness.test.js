import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from '../../../quick/from-source.js';

const { whyStale, changedReads, ChangeOrigins } = await fromSource(
  'features/watch/staleness',
  'features/watch/saves/change-origins',
);

const BEGAN = 1000;
const NOW = 2000;
const QUIET_DISK = { isFile: () => true, changedAt: () => 0, now: () => NOW, isAsScoreLeftIt: () => false };

const running = (job, reads = []) => ({ job, began: BEGAN, reads: new Set(reads), savedMeanwhile: new Set() });
const finished = (job, reads, areAll) => ({
  ...running(job, reads),
  result: { status: 'ok', outputs: [`/p/output/${job.id}.pdf`], reads: { areAll } },
});

const SCORE = { kind: 'engraving', id: 'score', stage: 0 };
const score = finished(SCORE, ['/p/a.ily'], true);
const partlyKnownScore = finished(SCORE, ['/p/a.ily'], false);
const runningScore = running(SCORE, ['/p/a.ily']);
const book = finished({ kind: 'feature', id: 'book', stage: 1, uses: ['score'] }, [], true);
const command = finished({ kind: 'command', id: 'zip', stage: 1 });

const why = (work, occasion, disk) => whyStale(work, occasion, { ...QUIET_DISK, ...disk });
const save = (file, facts) => ({ name: 'save', save: { file, origin: 'user', ...facts } });
const changedAt = (time) => ({ changedAt: () => time });

test('a save makes a job stale if it read the file, or may have', () => {
  assert.equal(why(score, save('/p/a.ily', { isRead: true })), 'a file that it reads changed');
  assert.equal(why(score, save('/p/b.ily')), undefined);
  assert.equal(why(partlyKnownScore, save('/p/b.ily')), 'not all of its reads are known');
  assert.equal(why(score, save('/p/font.otf')), 'it may use the file as a font or an image');
  assert.equal(why(score, save('/p/other.scm', { isRead: true })), undefined);
  assert.equal(why(score, save('/q/a.ily', { isNew: true })), 'a new file may hide one that it reads');
  assert.equal(why(score, save('/q/b.ily', { isNew: true })), undefined);
  assert.equal(why(score, save('/q/a.ily')), undefined);
});

test('a command or a running job may need any source that no engraving reads', () => {
  for (const work of [command, runningScore]) {
    assert.equal(why(work, save('/p/b.ily')), 'not all of its reads are known');
    assert.equal(why(work, save('/p/b.ily', { isRead: true })), undefined);
  }
});

test("a command's write makes stale only the jobs that read an older version", () => {
  for (const origin of ['unsure', 'command']) {
    const written = save('/p/a.ily', { origin });
    assert.equal(why(score, written, changedAt(1500)), 'a file that it reads changed');
    assert.equal(why(score, written, changedAt(500)), undefined);
    assert.equal(why(command, written, changedAt(1500)), undefined);
  }
});

test('a source that is deleted while a command runs makes its readers stale, unless a command wrote it', () => {
  const gone = { isFile: () => false };
  assert.equal(why(score, save('/p/a.ily', { origin: 'unsure' }), gone), 'a file that it reads changed');
  assert.equal(why(score, save('/p/a.ily', { origin: 'command' }), gone), undefined);
});

test('new rules or a new branch make everything stale', () => {
  for (const work of [score, runningScore, book, command]) {
    assert.equal(why(work, save('/p/rules.ts', { isRules: true, origin: 'unsure' })), 'the rules changed');
    assert.equal(why(work, { name: 'newBranch' }), 'the branch changed');
  }
});

test('a failed plan stops the running jobs, and keeps the finished ones', () => {
  assert.equal(why(runningScore, { name: 'planFailed' }), 'it is no longer planned');
  assert.equal(why(score, { name: 'planFailed' }), undefined);
});

test('a new build keeps the work that fits its plan', () => {
  const same = { name: 'newBuild', jobIds: new Set(['score', 'book', 'zip']), hasOtherJobs: false };
  const other = { name: 'newBuild', jobIds: new Set(['book', 'zip']), hasOtherJobs: true };
  for (const work of [score, runningScore, book, command]) assert.equal(why(work, same), undefined);
  assert.equal(why(running(book.job), same), 'it must wait for the earlier stages');
  assert.equal(why(score, other), 'it is no longer planned');
  assert.equal(why(command, other), 'the jobs before the command changed');
  assert.equal(why(finished({ ...command.job, stage: 0 }), other), undefined);
  assert.equal(why(book, other), undefined);
});

test('a job that runs again makes stale the later jobs that may use it', () => {
  const starts = (job, rerunCommands) => ({ name: 'jobStarts', job, rerunCommands });
  assert.equal(why(book, starts(SCORE, false)), 'a job that it uses runs again');
  assert.equal(why(book, starts({ ...SCORE, id: 'other' }, true)), undefined);
  assert.equal(why(command, starts(SCORE, true)), 'a job before the command runs again');
  assert.equal(why(command, starts(SCORE, false)), undefined);
  assert.equal(why(command, starts(book.job, true)), undefined);
  assert.equal(why(finished({ ...SCORE, id: 'later', stage: 1 }), starts(SCORE, true)), undefined);
});

test('finished work is reused only while its reads are unchanged and its outputs exist', () => {
  const reuse = { name: 'reuse' };
  const failed = { ...score, result: { status: 'failed', salvaged: ['/p/output/failed/score.pdf'] } };
  assert.equal(why(score, reuse), undefined);
  assert.equal(why(failed, reuse), undefined);
  assert.equal(why(score, reuse, changedAt(1500)), 'a file that it reads changed');
  assert.equal(why(score, reuse, { isFile: () => false }), 'an output is missing');
  assert.equal(why(failed, reuse, { isFile: () => false }), 'an output is missing');
});

test("a read has changed if it was saved since the start, unless the time is wrong or the write is a score's", () => {
  const changed = (work, disk) => changedReads(work, { ...QUIET_DISK, ...disk });
  assert.deepEqual(changed(score, changedAt(1500)), ['/p/a.ily']);
  assert.deepEqual(changed({ ...score, savedMeanwhile: new Set(['/p/a.ily', '/p/b.ily']) }), ['/p/a.ily']);
  assert.deepEqual(changed(score, changedAt(BEGAN + 0.9)), []);
  assert.deepEqual(changed(score, changedAt(NOW + 1)), []);
  assert.deepEqual(changed(score, { ...changedAt(1500), isAsScoreLeftIt: () => true }), []);
});

test("what a command keeps writing does not count as the user's saves", () => {
  const origins = new ChangeOrigins();
  const originOf = (file) => origins.originOf(file, Date.now(), false);
  assert.equal(originOf('todo.txt'), 'user');
  origins.timeJob(true, new Promise(() => {}));
  assert.deepEqual(['a.zip', 'todo.txt', 'a.ly', 'a.ly'].map(originOf), ['job', 'user', 'unsure', 'command']);
});
