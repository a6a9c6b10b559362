import assert from 'node:assert/strict';
import { ly, project } from '../../helpers.js';

/** Compares many pairs of scores in one run. Returns the `changes` of each, by its name. */
export async function changesOf(pairs, args = []) {
  const entries = Object.entries(pairs);
  const files = entries.flatMap(([, [before, after]], index) => [
    [`../old/${index}.ly`, ly(before)],
    [`${index}.ly`, ly(after)],
  ]);
  const { ok, jobs } = await project(Object.fromEntries(files)).json(['--diff', '../old', ...args]);
  assert.ok(ok, JSON.stringify(jobs.flatMap(({ diagnostics }) => diagnostics)));
  const jobOf = (index) => jobs.find(({ target }) => target === `${index}.ly`);
  return Object.fromEntries(entries.map(([name], index) => [name, brief(jobOf(index).changes)]));
}

/** The kind or, for content, each place as "movement staff first-last". */
export function brief({ kind, places }) {
  const texts = places.map(({ movement, staff, bars }) => [movement, staff, bars?.join('-')].filter(Boolean).join(' '));
  return kind === 'content' ? texts.map((text) => text || 'text').join('; ') : kind;
}

/** Each row is a name, the old text, the new text and the expected changes. */
export async function assertChanges(rows, args) {
  const found = await changesOf(Object.fromEntries(rows.map(([name, before, after]) => [name, [before, after]])), args);
  assert.deepEqual(found, Object.fromEntries(rows.map(([name, , , expected]) => [name, expected])));
}
