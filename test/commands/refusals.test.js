import assert from 'node:assert/strict';
import { test } from 'node:test';
import { midi, project } from '../helpers.js';

const NO_JOBS = { ok: false, jobs: [] };

test('every refusal under --json prints JSON', async () => {
  const p = project({ 'main.ly': midi() });
  const lines = ['--bars x', '--at none.ly:1', '--oops', '-j0', '--port 80', '-dno-point-and-click', '--upgrade'];
  for (const line of lines) {
    const { stdout } = await p.fails(2, [...line.split(' '), '--json'], /^mkly: /);
    assert.deepEqual(JSON.parse(stdout), NO_JOBS, line);
  }
  assert.equal((await p.fails(2, ['--oops', '--', '--json'], /unknown option/)).stdout, '');
});

test('rules that never give an answer end with JSON too', async () => {
  const p = project({ 'mkly-rules.js': 'export default () => new Promise(() => {});' });
  assert.deepEqual(JSON.parse((await p.fails(1, ['--json'], /never finished/)).stdout), NO_JOBS);
});
