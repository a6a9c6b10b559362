// Compares an excerpt's notes, by their point-and-click links, with those of the same bars in the full score.
import fs from 'node:fs';
import { basename } from 'node:path';
import { pdfInfo, ROOT } from '../../helpers.js';

/** For a full build, after `--`. */
export const PROBE = ['-dpoint-and-click', `-dinclude-settings=${ROOT}test/features/excerpt/excerpt-probe.ily`];

function tally(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

function linksIn(pdfs) {
  const links = pdfs.flatMap((pdf) => [...pdfInfo(pdf, '-url').matchAll(/textedit:\/\/(.*):(\d+):(\d+):\d+$/gm)]);
  return tally(links.map(([, file, line, char]) => `${basename(decodeURIComponent(file))}:${line}:${char}`));
}

/** What a job that was built with the probe has: its movements, each with its bars and notes. */
export function fullScore(p, job) {
  const movements = [];
  const probe = job.outputs.find((file) => file.endsWith('.probe'));
  for (const line of probe ? p.lines(probe) : []) {
    const [kind, time, ...rest] = line.split('\t');
    if (kind === 'movement') movements.push({ steps: new Map(), notes: [] });
    else if (kind === 'step') movements.at(-1)?.steps.set(Number(time), Number(rest[0]));
    else movements.at(-1)?.notes.push({ time: Number(time), link: `${basename(rest[0])}:${rest[1]}:${rest[2]}` });
  }
  if (probe) fs.rmSync(p.path(probe));
  const linked = linksIn(job.outputs.filter((file) => file.endsWith('.pdf')).map(p.path));
  const logged = tally(movements.flatMap(({ notes }) => notes.map(({ link }) => link)));
  // Hidden and merged notes have no link of their own.
  const isCountable = (link) => logged.has(link) && logged.get(link) === linked.get(link);
  return {
    isCountable,
    movements: movements.map(({ steps, notes }) => {
      const bars = [...steps].slice(0, -1).filter(([, number], index, all) => number !== all[index - 1]?.[1]);
      return { notes, bars: bars.map(([time, number]) => ({ time, number })) };
    }),
  };
}

/** The links that an excerpt has too many or too few of. Where a number is given twice, the first counts. */
export function differences(full, movement, from, to, pdf) {
  const { bars, notes } = full.movements[movement - 1];
  const first = bars.findIndex(({ number }) => number === from);
  const last = bars.findIndex(({ number }, index) => index >= first && number === to);
  const within = notes.filter(({ time }) => time >= bars[first].time && time < (bars[last + 1]?.time ?? Infinity));
  const [expected, actual] = [tally(within.map(({ link }) => link)), linksIn([pdf])];
  return [...new Set([...expected.keys(), ...actual.keys()])]
    .filter((link) => full.isCountable(link) && expected.get(link) !== actual.get(link))
    .map((link) => `${link} ${actual.get(link) ?? 0} times, not ${expected.get(link) ?? 0}`);
}
