// Has Ghostscript draw the numbered pages in black and white, to see where each has room for its number.
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { mapConcurrently } from '../../../system/processes/concurrency.js';
import { nameFor, runGhostscript } from './ghostscript.js';
import { readInk } from './ink.js';
import { drawingProgram, pagesOf, type ReadyPart } from './job.js';
import { type Room, roomOn } from './number-spots.js';
import type { Binding, Failure } from './types.js';

/** One pixel for each point. */
const AS_IMAGES = ['-sDEVICE=pngmono', '-r72'];

/** The room on each page that is to get a number. The programs and images go into `folder`. */
export async function findRoom(
  binding: Binding,
  parts: readonly ReadyPart[],
  folder: string,
  abort: AbortSignal,
): Promise<Map<number, Room> | Failure> {
  const numbered = parts.filter(({ isNumbered }) => isNumbered);
  const shareCount = Math.min(binding.coreCount ?? 1, numbered.length);
  const shares = Array.from({ length: shareCount }, (_, share) => share);
  const rooms = new Map<number, Room>();

  async function drawShare(share: number): Promise<Failure | undefined> {
    const own = numbered.filter((_, index) => index % shareCount === share);
    const pages = own.flatMap(pagesOf);
    const program = join(folder, `draw-${share}.ps`);
    await writeFile(program, drawingProgram(own));
    const output = [...AS_IMAGES, `-sOutputFile=${nameFor(folder)}/${share}-%d.png`];
    const failure = await runGhostscript(binding, { program, output, pageCount: pages.length }, abort);
    if (failure) return failure;
    for (const [index, page] of pages.entries()) {
      const image = join(folder, `${share}-${index + 1}.png`);
      rooms.set(page, roomOn(readInk(await readFile(image)), page));
      await rm(image);
    }
    return undefined;
  }

  const failures = await mapConcurrently(shares, shareCount, drawShare);
  return failures.find(Boolean) ?? rooms;
}
