// Reads MIDI files without mkly's help.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { parseMidi } from 'midi-file';
import { LILYPOND, plainEnv, project } from '../helpers.js';

/** The MIDI file that LilyPond alone writes for this source. */
export function ownMidi(source) {
  const p = project({ 'own.ly': source });
  execFileSync(LILYPOND, ['-s', 'own.ly'], { cwd: p.dir, env: plainEnv(), stdio: 'pipe' });
  return fs.readFileSync(p.path(p.files('.').find((file) => /\.midi?$/.test(file))));
}

/** A MIDI file's events in order, each with its track, its tick and its time in seconds. */
export function eventsOf(bytes) {
  const { header, tracks } = parseMidi(bytes);
  const events = tracks.flatMap((events, track) => {
    let tick = 0;
    return events.map((event) => {
      tick += event.deltaTime;
      return { ...event, track, tick };
    });
  });
  let last = { tick: 0, time: 0, microsecondsPerBeat: 500_000 };
  for (const event of events.sort((one, other) => one.tick - other.tick)) {
    event.time = last.time + ((event.tick - last.tick) * last.microsecondsPerBeat) / 1e6 / header.ticksPerBeat;
    if (event.type === 'setTempo') last = event;
  }
  return events;
}

const onset = (seconds, pitch) => `${(seconds + 1e-7).toFixed(3)} ${pitch}`;

export const onsetsOfMidi = (bytes) =>
  eventsOf(bytes)
    .filter(({ type }) => type === 'noteOn')
    .map(({ time, noteNumber }) => onset(time, noteNumber))
    .sort();

export const onsetsOfTones = (tones) => tones.map(({ start, pitch }) => onset(start, Math.floor(pitch))).sort();
