// Has worker threads make the MP3 files. One renders all parts in a single pass, and all share the encoding.
import type { Tools } from '../../core/extension.js';
import { clockOf, lanesOf } from '../../music/index.js';
import { shown } from '../../system/disk/paths.js';
import { UserError } from '../../system/wording/errors.js';
import { debug, inform, progress } from '../../system/wording/notices.js';
import { banksOnThisComputer } from './banks.js';
import { markFor } from './names.js';
import { Thread } from './thread.js';
import type { Piece, Track } from './tracks.js';
import type { Mp3File, Performance } from './worker/protocol.js';

/** Rendering takes about as long as encoding so many tracks. */
const WEIGHT_OF_RENDERING = 2;
/** Each thread holds about 50 MB. */
const MOST_THREADS = 4;

interface Settings {
  soundFont?: string;
  jobId: string;
  /** Where a track is to be written. */
  fileFor(track: Track): string;
}

export async function record(
  pieces: readonly Piece[],
  settings: Settings,
  { abort, withIdleCores }: Tools,
): Promise<void> {
  if (pieces.length === 0) return;
  const mostTracks = Math.max(...pieces.map(({ tracks }) => tracks.length));
  await withIdleCores(Math.min(mostTracks, MOST_THREADS - 1), async (coreCount) => {
    const threads = Array.from({ length: coreCount }, () => new Thread(abort));
    try {
      await chooseBank(threads[0] as Thread, settings.soundFont);
      for (const [index, piece] of pieces.entries()) {
        progress(settings.jobId, pieces.length > 1 ? `audio ${index + 1} of ${pieces.length}` : 'audio');
        await recordPiece(piece, threads, settings);
      }
    } finally {
      await Promise.all(threads.map((thread) => thread.close()));
    }
  });
}

async function chooseBank(renderer: Thread, named?: string): Promise<void> {
  for (const file of named ? [named] : banksOnThisComputer()) {
    const fault = await renderer.call('loadBank', file);
    if (!fault) return inform(`The sound is from ${shown(file)}.`, 'sound bank');
    if (named)
      throw new UserError(`${shown(file)} cannot be used as a sound font: ${fault}`, 'Name an SF2, SF3 or DLS file.');
    debug(`the sound bank ${file} is passed over: ${fault}`);
  }
  await renderer.call('generateBank');
  inform("The sound is mkly's own, and plain. For a better one, install MuseScore or set soundFont.", 'sound bank');
}

async function recordPiece(piece: Piece, threads: readonly Thread[], { fileFor }: Settings): Promise<void> {
  const { movement, album, basePath, tracks } = piece;
  const renderer = threads[0] as Thread;
  const files = tracks.map((track): Mp3File => {
    const part = track.part === undefined ? undefined : movement.parts[track.part]?.name;
    return { path: fileFor(track), title: track.title, album, part, mark: markFor(basePath) };
  });
  const shares = shareOut(tracks.length, threads.length);
  const ofThread = <Item>(items: readonly Item[], thread: number): Item[] =>
    items.filter((_, track) => shares[track] === thread);

  await Promise.all([
    renderer.call('startRendering', performanceOf(piece)),
    ...threads.map((thread, index) => thread.call('startEncoding', ofThread(files, index))),
  ]);
  let blocks = await renderer.call('render');
  while (blocks) {
    const rendered = blocks;
    // The next blocks are rendered while these are encoded.
    [blocks] = await Promise.all([
      renderer.call('render'),
      ...threads.map((thread, index) => thread.call('encode', ofThread(rendered, index))),
    ]);
  }
  await Promise.all(threads.map((thread) => thread.call('finishEncoding')));
}

/** For each track, the thread that encodes it. */
function shareOut(trackCount: number, threadCount: number): number[] {
  const loads: number[] = Array.from({ length: threadCount }, (_, thread) => (thread === 0 ? WEIGHT_OF_RENDERING : 0));
  return Array.from({ length: trackCount }, () => {
    const thread = loads.lastIndexOf(Math.min(...loads));
    loads[thread] = (loads[thread] ?? 0) + 1;
    return thread;
  });
}

function performanceOf({ movement, tracks }: Piece): Performance {
  const clock = clockOf(movement);
  return {
    seconds: clock(movement.length),
    featuredParts: tracks.map(({ part }) => part),
    lanes: lanesOf(movement).map((lane) => ({
      ...lane,
      events: lane.events.map(({ tick, event }) => ({ time: clock(tick), event })),
    })),
  };
}
