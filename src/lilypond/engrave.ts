import { mkdtempSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Capture } from '../system/capture.js';
import { debug, notices } from '../system/notices.js';
import { isFile, isSource, isWithin, real, shown, slashed } from '../system/paths.js';
import type { Briefing } from './briefing.js';
import { explain } from './causes.js';
import type { Engine } from './engine.js';
import { type Invocation, invocationOf, plainCommand, type Score } from './invocation.js';
import { type Diagnostic, isError, PHRASES, readLog, recogniser } from './log.js';
import { ERRORS, INFO, levelAskedFor, NONE, WARNINGS, withLevel } from './log-level.js';
import { Notes } from './notes.js';
import { type Option, valuesOf } from './options.js';
import { pageWarnings } from './page-warnings.js';
import { Sources } from './sources.js';
import { filesWrittenInPlace, type StagedFile, stagedFiles } from './staged-files.js';

export interface Engraved {
  ok: boolean;
  diagnostics: Diagnostic[];
  /** What the score printed itself. */
  printed: string;
  files: StagedFile[];
  /** The files that the score's own Scheme wrote. */
  wrote: string[];
  /** The files that it read or failed to find. */
  reads: string[];
  /** Whether no other file can change the result. */
  readsAreAll: boolean;
  /** The log file that was asked for. */
  log?: { file: string; text: string };
}

/** Private folders: one for the engraved files, and one for LilyPond's and Ghostscript's temporary ones. */
export interface Scratch {
  staging: string;
  temp: string;
}

/** Runs LilyPond once, and makes sense of what it said. */
export async function engrave(
  engine: Engine,
  score: Score,
  options: Option[],
  scratch: Scratch,
  abort: AbortSignal,
): Promise<Engraved> {
  const invocation = invocationOf(score);
  const briefing = briefingFor(score, options, invocation, scratch);
  const isDebugging = notices.listenerCount('debug') > 0;
  const asked = levelAskedFor(options);
  // The verdict needs every error and warning, however little of the log the user wants.
  const level = Math.max(asked, isDebugging ? INFO : WARNINGS);
  const [stdout, stderr] = [new Capture(), new Capture()];
  const began = Date.now();
  const run = { lilypond: score.lilypond, options: withLevel(options, level), invocation, briefing, stdout, stderr };
  const exit = await engine(run, abort);
  const input = resolve(score.dir, score.input);
  debug(`log of ${shown(input)}:\n${stderr.text.trimEnd()}`);

  const notes = new Notes(briefing.notesFile);
  const is = recogniser(new Map(notes.all('phrase')));
  const { diagnostics, rest, errorLines } = readLog(stderr.text, is, level > WARNINGS);
  for (const diagnostic of diagnostics) {
    if (diagnostic.file) diagnostic.file = locate(diagnostic.file, invocation);
  }
  const filesNoted = (kind: 'read' | 'wrote'): string[] =>
    notes
      .all(kind)
      // As it is named, so that a link which is pointed elsewhere counts, and as it really is.
      .flatMap(([file]) => [resolve(file), resolve(real(file))])
      .filter((file) => !isWithin(scratch.temp, file) && !isWithin(scratch.staging, file));
  const read = filesNoted('read');
  const sources = (): string[] => {
    const guessed = new Sources().closure(input, [...valuesOf(options, 'include'), score.dir]);
    return [...new Set([...guessed, ...read.filter((file) => isSource(file) && isFile(file))].map(real))];
  };
  // After some errors in Scheme, LilyPond leaves out a piece of the score and exits with 0.
  const errors = diagnostics.filter(isError);
  const ok = exit.code === 0 && errors.length === 0;
  const outdated = notes.all('outdated')[0]?.[0];
  const explained = explain({ failed: !ok, exit, diagnostics, rest, is, input, sources, outdated });
  const missing = diagnostics.flatMap(({ message, file = input }) =>
    (is('noFile', message) ?? []).map((name) => resolve(dirname(file), name)),
  );
  const blamed = errors.flatMap(({ file }) => file ?? []);
  const logFile = notes.all('log').at(-1)?.[0];
  const logText = asked === NONE ? '' : asked === ERRORS ? errorLines : stderr.text;
  const showsLog = asked > WARNINGS && !logFile && !isDebugging;
  const unexplained = level > WARNINGS ? '' : rest;
  return {
    ok,
    diagnostics: [...pageWarnings(notes, briefing), ...explained],
    printed: [stdout.text.trimEnd(), showsLog ? stderr.text.trim() : unexplained].filter(Boolean).join('\n'),
    files:
      ok && !abort.aborted && !notes.has('diverting')
        ? filesWrittenInPlace(invocation, began)
        : stagedFiles(briefing.stagingDir, notes, invocation),
    wrote: filesNoted('wrote'),
    reads: [...new Set([input, ...read, ...missing, ...blamed])],
    readsAreAll: notes.has('parsed') && missing.length === 0 && (ok || blamed.length > 0),
    log: logFile ? { file: logFile, text: logText } : undefined,
  };
}

function briefingFor(score: Score, options: Option[], invocation: Invocation, scratch: Scratch): Briefing {
  const tempDir = slashed(mkdtempSync(join(scratch.temp, 'run')));
  const commandLine = plainCommand(score.lilypond, options, invocation);
  const code = commandLine.filter((_, index) => commandLine[index - 1] === '-e');
  return {
    input: slashed(resolve(score.dir, score.input)),
    projectDir: slashed(score.dir),
    workDir: slashed(invocation.workDir),
    stagingDir: slashed(mkdtempSync(join(scratch.staging, 'run'))),
    tempDir,
    notesFile: `${tempDir}/notes`,
    commandLine,
    commandLineCode: `(begin ${code.map((each) => `${each} `).join('')})`,
    phrases: Object.values(PHRASES),
    paper: score.paperInName ?? false,
  };
}

/** LilyPond names a file from where the score runs, or the input from where it started. */
function locate(file: string, { workDir, startDir }: Invocation): string | undefined {
  return [resolve(workDir, file), resolve(startDir, file)].find(isFile);
}
