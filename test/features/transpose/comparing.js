// Compares what mkly transposes with what plain LilyPond makes of a score that was transposed by hand.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { parseMidi } from 'midi-file';
import { LILYPOND, ly, plainEnv, project } from '../../helpers.js';

const PAPER = '\\paper { #(set-paper-size "a5") tagline = ##f oddHeaderMarkup = ##f evenHeaderMarkup = ##f }';

/** A file with a page for each of these scores. */
export const pagesWith = (scores, before = '') =>
  ly([PAPER, before, ...scores.map((score) => `\\bookpart { ${score} }`)].join('\n'));

export function pageFingerprints(pdf) {
  const images = execFileSync('pdftoppm', ['-r', '100', '-gray', pdf], { maxBuffer: 2 ** 30 }).toString('latin1');
  const pages = images.split(/^P5\n\d+ \d+\n255\n|(?<=\xff)P5\n\d+ \d+\n255\n/).slice(1);
  return pages.map((page) => createHash('sha256').update(page).digest('hex'));
}

/**
 * `cases` has the source and the expected score of each name. `before` and `beforeExpected` stand at the top of the two
 * files. Returns the project and mkly's run.
 */
export async function assertSamePages(args, cases, { before = '', beforeExpected = before } = {}) {
  const [sources, expected] = [0, 1].map((side) => Object.values(cases).map((pair) => `\\score { ${pair[side]} }`));
  const p = project({ 'main.ly': pagesWith(sources, before), '../by-hand.ly': pagesWith(expected, beforeExpected) });
  const run = await p.ok(args);
  execFileSync(LILYPOND, ['-s', '-dno-point-and-click', 'by-hand.ly'], {
    cwd: p.path('..'),
    env: plainEnv(),
    stdio: 'pipe',
  });

  const pdf = p.files().find((file) => file.endsWith('.pdf'));
  const [ours, theirs] = [`output/${pdf}`, '../by-hand.pdf'].map((file) => pageFingerprints(p.path(file)));
  const names = Object.keys(cases);
  assert.deepEqual([ours.length, theirs.length], [names.length, names.length]);
  assert.deepEqual(
    names.filter((_, page) => ours[page] !== theirs[page]),
    [],
  );
  return { p, run };
}

/** Each track's notes in order, as their times and MIDI numbers. */
export function midiNotes(file) {
  const notesOf = (track) => {
    let time = 0;
    const timed = track.map((event) => {
      time += event.deltaTime;
      return { ...event, time };
    });
    const notes = timed.filter(({ type, velocity }) => type === 'noteOn' && velocity > 0);
    const sorted = notes.sort((one, other) => one.time - other.time || one.noteNumber - other.noteNumber);
    return sorted.map(({ time, noteNumber, channel }) => ({ time, pitch: noteNumber, isDrum: channel === 9 }));
  };
  return parseMidi(fs.readFileSync(file))
    .tracks.map(notesOf)
    .filter((notes) => notes.length > 0);
}

/** For each track, the distinct numbers of semitones by which its notes have moved. Drums must not move. */
export function midiShifts(plainFile, movedFile) {
  const [plain, moved] = [plainFile, movedFile].map(midiNotes);
  const timesOf = (tracks) => tracks.map((notes) => notes.map(({ time }) => time));
  assert.deepEqual(timesOf(moved), timesOf(plain));
  return plain.flatMap((notes, track) => {
    const shifts = [...new Set(notes.map(({ pitch }, index) => moved[track][index].pitch - pitch))];
    if (notes[0].isDrum) assert.deepEqual(shifts, [0]);
    return notes[0].isDrum ? [] : [shifts];
  });
}
