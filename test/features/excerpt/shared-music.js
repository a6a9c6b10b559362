import { ly } from '../../helpers.js';

export const SHARED = {
  'main.ly': ly('\\include "notes.ily" { \\opening \\refrain } { R1*9 \\refrain \\ending }'),
  'notes.ily': "opening = { c'1 }\nrefrain = { d'1 }\nending = { e'1 }\n",
};

/** Edits the refrain after each other variable, and returns the movements that are shown. */
export async function movementsShown(p, w) {
  const shown = [];
  for (const name of ['ending', 'refrain', 'opening', 'refrain']) {
    p.write({ 'notes.ily': p.read('notes.ily').replace(new RegExp(`(${name} = { .)`), "$1'") });
    const { excerpt } = (await w.next()).jobs.find((job) => job.excerpt);
    shown.push(Number(/movement (\d+)/.exec(excerpt)[1]));
  }
  return shown;
}
