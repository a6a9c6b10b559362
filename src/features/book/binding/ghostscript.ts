// Runs Ghostscript on a program from job.ts, and reads the lines that prologue.ps prints.
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { relativeTo } from '../../../system/disk/paths.js';
import { scratchRoot } from '../../../system/disk/scratch.js';
import { Capture } from '../../../system/processes/capture.js';
import { commandLine } from '../../../system/processes/quoting.js';
import { start } from '../../../system/processes/start.js';
import { debug } from '../../../system/wording/notices.js';
import { failureOf } from './causes.js';
import type { Binding, Failure } from './types.js';

const ARGUMENTS = [
  // LilyPond's own settings.
  '-q',
  '-dSAFER',
  '-dNOPAUSE',
  '-dBATCH',
  '-dAutoRotatePages=/None',
  '-dPrinted=false',
  // Otherwise a page that cannot be drawn is left blank.
  '-dPDFSTOPONERROR',
];

/** On Windows, Ghostscript takes only ASCII names. It runs in this folder, from which scratch files have such names. */
const workingFolder = (): string => dirname(scratchRoot('temp'));
export const nameFor = (path: string): string => relativeTo(workingFolder(), path);

export interface Pass {
  /** The program's file. Ghostscript may read the other files of its folder too. */
  program: string;
  /** The device, its settings and its output. */
  output: string[];
  pageCount: number;
  onProgress?(pagesDone: number): void;
}

export async function runGhostscript(
  { ghostscript, scratch, parts }: Binding,
  { program, output, pageCount, onProgress }: Pass,
  abort: AbortSignal,
): Promise<Failure | undefined> {
  const files = [`--permit-file-read=${nameFor(dirname(program))}/*`, nameFor(program)];
  const temp = nameFor(scratch.temp);
  const env = { ...ghostscript.env, TMPDIR: temp, TEMP: temp };
  const words = [ghostscript.program, ...ARGUMENTS, ...output, ...files];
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
  if (ending.code === 0 && part === undefined && pagesDone === pageCount) return undefined;
  return failureOf(ending, messages.text, part, part === undefined ? undefined : parts[part]?.document.file);
}
