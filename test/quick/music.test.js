// music/ by itself: from the files that its hooks write to a timeline and a MIDI file.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseMidi, writeMidi } from 'midi-file';
import { fromSource } from './from-source.js';

const { headNear, midiFileOf, positionAt, readSound, timeAt, timelineOf } = await fromSource('music/index');

const WHOLE = 4 * 384;
const textFile = (text) => new TextEncoder().encode(text);
const rowsFile = (rows) => textFile(JSON.stringify(rows));

/** The files of a first \book with two whole notes, C and D. Each lasts two seconds, in MIDI's default tempo. */
function filesOfTune(more = {}) {
  const notes = [60, 62].flatMap((noteNumber) => [
    { type: 'noteOn', deltaTime: 0, channel: 0, noteNumber, velocity: 90 },
    { type: 'noteOff', deltaTime: WHOLE, channel: 0, noteNumber, velocity: 0 },
  ]);
  const tracks = [[], notes].map((events) => [...events, { type: 'endOfTrack', deltaTime: 0 }]);
  const files = {
    '1.heads': rowsFile([0, 1].map((note) => [note, note, 0, 0.25 * (note + 1), 0.1])),
    '1-1.notes': rowsFile([0, 1].map((note) => [note, note, 0, note * WHOLE, (note + 1) * WHOLE, note * WHOLE])),
    '1-1.midi': Uint8Array.from(writeMidi({ header: { format: 1, numTracks: 2, ticksPerBeat: 384 }, tracks })),
  };
  return new Map(Object.entries({ ...files, ...more }));
}

test('a repeat is in the timeline and in the MIDI file, and each pass has a position of its own', () => {
  const twice = rowsFile([0, 1].map(() => [0, 2 * WHOLE, 0, 2]));
  const { sound, failures } = readSound(filesOfTune({ '1-1.order': twice }), 1);
  assert.deepEqual(failures, []);

  const timeline = timelineOf(sound);
  assert.deepEqual(
    timeline.tones.map(({ pitch, start }) => `${pitch} at ${start}`),
    ['60 at 0', '62 at 2', '60 at 4', '62 at 6'],
  );
  const saved = parseMidi(midiFileOf(sound, { speed: 1 })).tracks.flat();
  assert.deepEqual(
    saved.filter(({ type }) => type === 'noteOn').map(({ noteNumber }) => noteNumber),
    [60, 62, 60, 62],
  );

  assert.equal(headNear(timeline, { page: 0, x: 0.45, y: 0.1 }).start, 2);
  const position = positionAt(timeline, 6.5);
  assert.deepEqual(position, { movement: 1, moment: 1, pass: 1, secondsAfter: 0.5 });
  assert.equal(timeAt(timeline, position), 6.5);
});

test("a \\book's failures are returned with the sound that is left", () => {
  const files = filesOfTune({
    '1.heads': textFile('[[0,0,'),
    '1.error': textFile('no pages'),
    '1-2.error': textFile('Flûte'),
    '2-3.error': textFile('another'),
  });
  const { sound, failures } = readSound(files, 1);
  assert.deepEqual(
    sound.movements[0].notes.map(({ point }) => point),
    [undefined, undefined],
  );
  assert.deepEqual(failures, [
    { movement: undefined, reason: 'no pages' },
    { movement: 2, reason: 'Flûte' },
  ]);
  assert.deepEqual(readSound(files, 2), { sound: undefined, failures: [{ movement: 3, reason: 'another' }] });
});
