import { copyFile, link, mkdtemp, open, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { real, relativeTo } from '../../../system/disk/paths.js';
import { scratchRoot } from '../../../system/disk/scratch.js';
import { Capture } from '../../../system/processes/capture.js';
import { commandLine } from '../../../system/processes/quoting.js';
import { start } from '../../../system/processes/start.js';
import { debug } from '../../../system/wording/notices.js';
import { causeOfError, failureOf } from './causes.js';
import { isPostScript } from './documents.js';
import { jobFor, pageCountOf, type ReadyPart } from './job.js';
import { copyPages } from './plain-pdf.js';
import type { Binding, Failure, Part } from './types.js';

const ARGUMENTS = [
  // LilyPond's own settings.
  '-q',
  '-dSAFER',
  '-dNOPAUSE',
  '-dBATCH',
  '-dAutoRotatePages=/None',
  '-dPrinted=false',
  '-sDEVICE=pdfwrite',
  '-dCompatibilityLevel=1.4',
  // Otherwise a page that cannot be drawn is left blank.
  '-dPDFSTOPONERROR',
  // Pencil marks are drawn into the page. As annotations, they would not move with a page that is turned or cut.
  '-dPreserveAnnots=false',
  // Otherwise a lossless picture becomes a JPEG. One that is a JPEG already is copied as it is.
  '-dAutoFilterColorImages=false',
  '-dAutoFilterGrayImages=false',
  '-dColorImageFilter=/FlateEncode',
  '-dGrayImageFilter=/FlateEncode',
];

/** On Windows, Ghostscript takes only ASCII names. It runs in this folder, from which scratch files have such names. */
const workingFolder = (): string => dirname(scratchRoot('temp'));
const nameFor = (path: string): string => relativeTo(workingFolder(), path);

/** Joins the parts into a PDF in `scratch.staging`. It rejects only after an abort. */
export async function bind(binding: Binding, abort: AbortSignal): Promise<{ pdf: string } | Failure> {
  let inputs: string | undefined;
  try {
    // Ghostscript may read this folder, so it holds the book's own files and no others.
    inputs = await mkdtemp(join(binding.scratch.staging, 'book'));
    const parts: ReadyPart[] = [];
    for (const [index, part] of binding.parts.entries()) {
      abort.throwIfAborted();
      try {
        parts.push(await prepare(part, join(inputs, String(index))));
      } catch (error) {
        return causeOfError(error, index);
      }
    }
    const [job, pdf] = [join(inputs, 'job.ps'), `${inputs}.pdf`];
    await writeFile(job, jobFor(binding, parts));
    return (await runGhostscript(binding, job, pdf, abort)) ?? { pdf };
  } catch (error) {
    abort.throwIfAborted();
    return causeOfError(error);
  } finally {
    if (inputs) await rm(inputs, { recursive: true, force: true }).catch(() => {});
  }
}

async function prepare(part: Part, copy: string): Promise<ReadyPart> {
  const { file } = part.document;
  const name = nameFor(copy);
  if (!isPostScript(file)) return { ...part, name, links: await copyPages(file, copy) };
  // A second name for the file takes no room on the disk.
  await link(real(file), copy).catch(() => copyFile(file, copy));
  return { ...part, name, links: [] };
}

async function runGhostscript(
  { ghostscript, scratch, parts, onProgress }: Binding,
  job: string,
  pdf: string,
  abort: AbortSignal,
): Promise<Failure | undefined> {
  const files = [`--permit-file-read=${nameFor(dirname(job))}/*`, `-sOutputFile=${nameFor(pdf)}`, nameFor(job)];
  const temp = nameFor(scratch.temp);
  const env = { ...ghostscript.env, TMPDIR: temp, TEMP: temp };
  const words = [ghostscript.program, ...ARGUMENTS, ...files];
  debug(`binding: ${commandLine(words, env)}`);
  const { streams, exit } = await start(words, { cwd: workingFolder(), env, stdio: ['ignore', 'pipe', 'pipe'] }, abort);

  const messages = new Capture();
  let pagesDone = 0;
  let part: number | undefined;
  let undrawnPart: number | undefined;
  streams.stderr?.on('data', messages.add);
  createInterface(streams.stdout as NodeJS.ReadableStream).on('line', (line) => {
    const [, event, number] = /^mkly: (part|page) (\d+)$/.exec(line) ?? [];
    if (event === 'part') {
      part = Number(number);
    } else if (event === 'page') {
      pagesDone = Number(number);
      onProgress?.(pagesDone);
    } else if (line === 'mkly: done') {
      part = undefined;
    } else if (line) {
      // Ghostscript 9.56 says this and goes on, in spite of PDFSTOPONERROR.
      if (line.includes('Page drawing error')) undrawnPart ??= part;
      messages.add(Buffer.from(`${line}\n`));
    }
  });
  const ending = await exit;
  abort.throwIfAborted();

  if (messages.text) debug(`Ghostscript, while binding: ${messages.text.trim()}`);
  if (undrawnPart !== undefined && ending.code === 0) {
    return { part: undrawnPart, cause: 'Ghostscript could not draw one of its pages' };
  }
  const hasAllPages = part === undefined && pagesDone === pageCountOf(parts);
  if (ending.code === 0 && hasAllPages && (await isComplete(pdf))) return undefined;
  const file = part === undefined ? undefined : parts[part]?.document.file;
  return failureOf(ending, messages.text, part, file !== undefined && !isPostScript(file));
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
