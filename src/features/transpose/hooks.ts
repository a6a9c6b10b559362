import { SHARED_FILES } from '../../lilypond/engraving.js';
import type { Hooks } from '../../lilypond/index.js';
import { INSTRUMENTS } from './instruments.js';
import chooseIntervals from './scheme/choose-intervals.scm';
import intervals from './scheme/intervals.scm';
import listen from './scheme/listen.scm';
import moveMusic from './scheme/move-music.scm';
import nameInstrument from './scheme/name-instrument.scm';
import parts from './scheme/parts.scm';
import setUpParts from './scheme/set-up-parts.scm';
import transposeScores from './scheme/transpose-scores.scm';
import unmovable from './scheme/unmovable.scm';
import { captionOf, type Player, type Shift, type Transposition } from './values.js';

type Parameters = NonNullable<Hooks['parameters']>;

const FILES = [
  SHARED_FILES.runIdly,
  intervals,
  unmovable,
  parts,
  listen,
  chooseIntervals,
  setUpParts,
  moveMusic,
  nameInstrument,
  transposeScores,
];

export function hooksFor({ shift, player }: Transposition): Hooks {
  const parameters = { ...(shift && ofShift(shift)), ...(player && ofPlayer(player)) };
  return { name: 'transposing', files: FILES, parameters, isRequired: true };
}

function ofShift(shift: Shift): Parameters {
  return 'tonic' in shift ? { tonic: [shift.tonic.step, shift.tonic.sharps] } : { semitones: shift.semitones };
}

function ofPlayer(player: Player): Parameters {
  const instrument = INSTRUMENTS[player.instrument];
  if (!instrument) return {};
  const { clef, soundsLower, centre, range = false } = instrument;
  return { caption: captionOf(player), clef, soundsLower, centre, range, octaves: player.octaves };
}
