import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromSource } from '../../../quick/from-source.js';

const { syntaxChange, decodeFile, versionsGivenTo, NO_VERSION } = await fromSource(
  'features/upgrade/file-upgrade',
  'features/upgrade/versions-read',
);

test('a file gets the versions of all the scores that read it, each once', () => {
  const score = (file, ...versions) => new Map([[file, new Set(versions)]]);
  const scores = [score('/p/a.ily', '2.18.2'), score('/p/b.ily', '2.12.0'), score('/p/a.ily', '2.18.2', NO_VERSION)];
  assert.deepEqual(versionsGivenTo('/p/a.ily', scores), ['2.18.2', NO_VERSION]);
  assert.deepEqual(versionsGivenTo('/p/c.ily', scores), []);
});

test('the syntax goes from the old versions, the oldest first, to the installed series', () => {
  const change = (...versions) => syntaxChange(versions, { version: '2.24.3' });
  assert.deepEqual(change('2.18.2', '2.8.0'), { from: ['2.8.0', '2.18.2'], mayBeCurrent: false, to: '2.24.0' });
  assert.deepEqual(change('2.18.2', '2.24.1'), { from: ['2.18.2'], mayBeCurrent: true, to: '2.24.0' });
  assert.deepEqual(change('2.18.2', NO_VERSION), { from: ['2.18.2'], mayBeCurrent: true, to: '2.24.0' });
  assert.equal(syntaxChange(['2.24.0'], { version: '2.25.12' }).to, '2.25.12');
  assert.throws(() => syntaxChange([], { program: 'lily' }), /lily does not say which version/);
});

test('a named encoding counts only for a file whose bytes show none', () => {
  const latin = Buffer.from('Fauré', 'latin1');
  assert.deepEqual(decodeFile('a.ly', Buffer.from('Fauré'), 'windows-1252'), { text: 'Fauré' });
  assert.equal(decodeFile('a.ly', latin, 'windows-1252').encoding, 'from windows-1252 to UTF-8');
  assert.deepEqual(decodeFile('a.ly', Buffer.concat([Buffer.from('% Händel\n'), latin]), 'windows-1252'), {
    text: '% Händel\nFauré',
    encoding: 'from windows-1252 to UTF-8 on line 2',
  });
  assert.throws(() => decodeFile('a.ly', latin), /is not in UTF-8/);
});
