// Adds audio files to an engraving's own.
import { writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { type Engraved, extend, keepsFilesAside, type Tools } from '../../core/extension.js';
import type { EngravingJob, Job } from '../../core/plan/job.js';
import type { Project } from '../../core/rules/project.js';
import { entryOf, type StagedFile } from '../../lilypond/index.js';
import { compareVersions } from '../../lilypond/installations/index.js';
import { type Doubt, isFinished, midiFileOf, readSound } from '../../music/index.js';
import { type Diagnostic, tolerates } from '../../system/diagnostics.js';
import { expandHomeUnlessIn } from '../../system/disk/home.js';
import { isFile, shown } from '../../system/disk/paths.js';
import { problemOf, UserError } from '../../system/wording/errors.js';
import type { Wish } from './feature.js';
import { AUDIO_HOOKS } from './hooks.js';
import { markFor, PRACTICE_FOLDER, tracksIn } from './names.js';
import { record } from './record.js';
import { leadingParts, type Piece, piecesOf, type Track } from './tracks.js';

/** MIDI's loudness goes with the square of the volume, so this is 14 dB below 127. */
const VOLUME_OF_OTHERS = 57;

interface Order {
  wish: Wish;
  /** The bank that the user named. */
  soundFont?: string;
}

export function withAudio(job: EngravingJob, wish: Wish, { dir, settings }: Project): EngravingJob {
  const { version } = job.lilypond;
  if (version && compareVersions(version, '2.24') < 0) {
    throw new UserError(`audio needs LilyPond 2.24 or later, and this is ${version}.`, 'Install a newer one.');
  }
  const soundFont = settings.soundFont && resolve(dir, expandHomeUnlessIn(dir, settings.soundFont));
  if (soundFont && !isFile(soundFont)) {
    throw new UserError(
      `there is no sound font ${shown(soundFont)}.`,
      'Correct the soundFont setting, or leave it out.',
    );
  }
  return extend(job, {
    name: `${wish} ${soundFont}`,
    hooks: AUDIO_HOOKS,
    laterComment: ({ outputDir, output }) =>
      `${JSON.stringify(shown(`${join(outputDir, output)}.mp3`))} is audio, which only mkly can make`,
    engrave: async (each, next, tools) => addAudio(each, await next(each), { wish, soundFont }, tools),
  });
}

export function refuseIfOnlyBooks(jobs: readonly Job[], flag: string): void {
  const engravings = jobs.filter((job) => job.kind === 'engraving');
  if (engravings.length === 0 || !engravings.every(keepsFilesAside)) return;
  throw new UserError(`${flag} cannot be used with a book.`, 'Name the scores in place of the book.');
}

async function addAudio(job: EngravingJob, engraved: Engraved, order: Order, tools: Tools): Promise<Engraved> {
  if (engraved.status !== 'engraved') return engraved;
  const { file } = entryOf(job);
  try {
    const lyBooks = lyBooksWithPages(engraved.files);
    const pieces = await piecesOfAll(engraved, lyBooks, order.wish);
    const files = await writeFiles(job, pieces, order, tools);
    const parts = [
      ...new Set(pieces.flatMap(({ movement }) => leadingParts(movement).map((part) => movement.parts[part]?.name))),
    ];
    const folders = ['.', ...(order.wish === 'practice' ? [PRACTICE_FOLDER] : [])];
    // A file that the search found, and that prints nothing, is no score.
    const lacksNotes = pieces.length === 0 && (lyBooks.length > 0 || !job.isOptional);
    const warnings = [...(lacksNotes ? [noNotes(file)] : []), ...warningsOf(pieces, order.wish, file)];
    return {
      ...engraved,
      files: [...engraved.files, ...files],
      outdated: lyBooks.flatMap(({ basePath }) =>
        folders.flatMap((folder) => tracksIn(join(dirname(basePath), folder), basePath)),
      ),
      diagnostics: [...engraved.diagnostics, ...warnings.filter((each) => !tolerates(job, each))],
      summary: [engraved.summary, parts.join(', ')].filter(Boolean).join('  '),
      json: { ...engraved.json, parts },
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return {
      ...engraved,
      status: 'failed',
      diagnostics: [...engraved.diagnostics, { severity: 'error', file, ...problemOf(error) }],
    };
  }
}

/** One file of each \book that has pages. Of two \books with one name, the later replaces the other. */
function lyBooksWithPages(files: readonly StagedFile[]): StagedFile[] {
  const pages = files.filter(({ to }) => /\.(pdf|svg|png|ps)$/.test(to));
  const byNumber = new Map(pages.toReversed().map((file) => [file.lyBookNumber, file]));
  return [...new Map([...byNumber.values()].reverse().map((file) => [file.basePath, file])).values()];
}

async function piecesOfAll({ followUp }: Engraved, lyBooks: readonly StagedFile[], wish: Wish): Promise<Piece[]> {
  const written = await followUp;
  if (lyBooks.length === 0) return [];
  const hint = 'The pages can be built without --audio and --practice.';
  if (!written || !isFinished(written)) throw new UserError('LilyPond stopped before it had performed the music', hint);
  return lyBooks.flatMap(({ lyBookNumber, basePath }) => {
    const { sound, failures } = readSound(written, lyBookNumber);
    const failure = failures.find(({ movement }) => movement !== undefined);
    if (failure) throw new UserError(`LilyPond cannot perform movement ${failure.movement}: ${failure.reason}`, hint);
    return piecesOf(sound, basePath, wish);
  });
}

async function writeFiles(
  job: EngravingJob,
  pieces: readonly Piece[],
  { soundFont }: Order,
  tools: Tools,
): Promise<StagedFile[]> {
  const files: StagedFile[] = [];
  function stage({ basePath }: Track, extension: string): string {
    const from = join(tools.scratch.staging, `track-${files.length}${extension}`);
    files.push({ from, to: basePath + extension, basePath, lyBookNumber: 0, firstPage: 1 });
    return from;
  }

  for (const { movement, basePath, tracks } of pieces) {
    for (const track of tracks.filter(({ part }) => part !== undefined)) {
      const part = movement.parts[track.part as number]?.name;
      const settings = { title: track.title, part, others: VOLUME_OF_OTHERS, remark: markFor(basePath) };
      await writeFile(stage(track, '.midi'), midiFileOf([movement], settings));
    }
  }
  await record(pieces, { soundFont, jobId: job.id, fileFor: (track) => stage(track, '.mp3') }, tools);
  return files;
}

function noNotes(file: string): Diagnostic {
  return {
    severity: 'warning',
    file,
    message: 'this file prints no notes, so it has no audio',
    hint: 'mkly plays the printed music. A \\score with only a \\midi block is not printed.',
  };
}

/** The names of the parts matter only for the practice tracks. */
function warningsOf(pieces: readonly Piece[], wish: Wish, scoreFile: string): Diagnostic[] {
  const doubts = pieces
    .flatMap(({ movement }) => movement.doubts)
    .filter(({ about }) => wish === 'practice' || about !== 'parts');
  const distinct = new Map(doubts.map((doubt): [string, Doubt] => [`${doubt.place} ${doubt.message}`, doubt]));
  return [...distinct.values()].map(({ message, hint, place }) => {
    const [file, line] = place || [scoreFile];
    return { severity: 'warning', file: resolve(file), line, message, hint };
  });
}
