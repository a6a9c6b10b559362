import { copyFile, link, mkdtemp, open, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { real } from '../../../system/disk/paths.js';
import { causeOfError, UNFINISHED } from './causes.js';
import { isPostScript } from './documents.js';
import { findRoom } from './find-room.js';
import { nameFor, runGhostscript } from './ghostscript.js';
import { bindingProgram, pageCountOf, type ReadyPart } from './job.js';
import { chooseSpots } from './number-spots.js';
import { copyPages } from './plain-pdf.js';
import type { Binding, Bound, Failure, Part } from './types.js';

const AS_PDF = [
  '-sDEVICE=pdfwrite',
  '-dCompatibilityLevel=1.4',
  // Pencil marks are drawn into the page. As annotations, they would not move with a page that is turned or cut.
  '-dPreserveAnnots=false',
  // Otherwise a lossless picture becomes a JPEG. One that is a JPEG already is copied as it is.
  '-dAutoFilterColorImages=false',
  '-dAutoFilterGrayImages=false',
  '-dColorImageFilter=/FlateEncode',
  '-dGrayImageFilter=/FlateEncode',
];

/** Joins the parts into a PDF in `scratch.staging`. It rejects only after an abort. */
export async function bind(binding: Binding, abort: AbortSignal): Promise<Bound | Failure> {
  let inputs: string | undefined;
  try {
    // Ghostscript may read this folder, so it holds the book's own files and no others.
    inputs = await mkdtemp(join(binding.scratch.staging, 'book'));
    const parts: ReadyPart[] = [];
    for (const [index, part] of binding.parts.entries()) {
      abort.throwIfAborted();
      const page = pageCountOf(parts) + 1 + Number(part.followsBlank);
      try {
        parts.push({ ...(await prepare(part, join(inputs, String(index)))), index, page });
      } catch (error) {
        return causeOfError(error, index);
      }
    }
    return await numberAndJoin(binding, parts, inputs, abort);
  } catch (error) {
    abort.throwIfAborted();
    return causeOfError(error);
  } finally {
    if (inputs) await rm(inputs, { recursive: true, force: true }).catch(() => {});
  }
}

async function prepare(part: Part, copy: string): Promise<Omit<ReadyPart, 'index' | 'page'>> {
  const { file } = part.document;
  const name = nameFor(copy);
  if (!isPostScript(file)) return { ...part, name, links: await copyPages(file, copy) };
  // A second name for the file takes no room on the disk.
  await link(real(file), copy).catch(() => copyFile(file, copy));
  return { ...part, name, links: [] };
}

async function numberAndJoin(
  binding: Binding,
  parts: ReadyPart[],
  inputs: string,
  abort: AbortSignal,
): Promise<Bound | Failure> {
  const rooms = await findRoom(binding, parts, inputs, abort);
  if ('cause' in rooms) return rooms;
  const spots = chooseSpots(rooms);

  const [program, pdf] = [join(inputs, 'bind.ps'), `${inputs}.pdf`];
  await writeFile(program, bindingProgram(binding, parts, spots));
  const output = [...AS_PDF, `-sOutputFile=${nameFor(pdf)}`];
  const pass = { program, output, pageCount: pageCountOf(parts), onProgress: binding.onProgress };
  const failure = await runGhostscript(binding, pass, abort);
  if (failure) return failure;
  if (!(await isComplete(pdf))) return { cause: UNFINISHED };
  return { pdf, pagesWithoutRoom: [...rooms.keys()].filter((page) => !spots.has(page)) };
}

async function isComplete(pdf: string): Promise<boolean> {
  const handle = await open(pdf);
  try {
    const end = Buffer.alloc(8);
    const { size } = await handle.stat();
    await handle.read(end, 0, end.length, Math.max(0, size - end.length));
    return end.includes('%%EOF');
  } finally {
    await handle.close();
  }
}
