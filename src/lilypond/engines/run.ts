import { mkdtempSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Passage } from '../../commands/request/passages.js';
import { shown, slashed } from '../../system/disk/paths.js';
import { Capture } from '../../system/processes/capture.js';
import type { Exit } from '../../system/processes/start.js';
import { debug, isDebugging } from '../../system/wording/notices.js';
import { isNewerThanKnown } from '../installations/versions.js';
import { entryOf, type Invocation, invocationOf, plainCommand, type Score } from '../invocation/invocation.js';
import type { Option } from '../invocation/lilypond-options.js';
import { INFO, levelAskedFor, WARNINGS, withLevel } from '../invocation/verbosity.js';
import { PHRASES } from '../log/phrases.js';
import type { Briefing } from '../scheme/briefing.js';
import { Notes } from '../scheme/notes.js';
import { withoutSurveys } from '../verdict/cut-noise.js';
import type { Engine } from './engine.js';

/** Private folders: one for the engraved files, and one for LilyPond's and Ghostscript's temporary ones. */
export interface Scratch {
  staging: string;
  temp: string;
}

/** One run of LilyPond that is to be made. */
export interface Task {
  score: Score;
  options: Option[];
  scratch: Scratch;
  excerpt?: Passage;
  /** Hears how far a long run is. */
  onProgress?: (stage: string) => void;
  /** Hears the log as it comes. */
  onLog?: (chunk: Buffer) => void;
}

/** All that a run of LilyPond left, as yet unread. */
export interface Attempt extends Task {
  invocation: Invocation;
  briefing: Briefing;
  began: number;
  logLevel: number;
  exit: Exit;
  stdout: string;
  stderr: string;
  notes: Notes;
}

export async function attempt(engine: Engine, task: Task, abort: AbortSignal): Promise<Attempt> {
  const { score, options } = task;
  const invocation = invocationOf(score);
  const briefing = briefingFor(task, invocation);
  // The verdict needs every error and warning, however little of the log the user wants.
  const logLevel = Math.max(levelAskedFor(options), isDebugging() ? INFO : WARNINGS);
  const [stdout, stderr] = [new Capture(), new Capture(task.onLog)];
  const began = Date.now();
  const run = { lilypond: score.lilypond, options: withLevel(options, logLevel), invocation, briefing, stdout, stderr };
  const { onProgress } = task;
  const ticker = onProgress && setInterval(() => onProgress(stageOf(new Notes(briefing.notesFile))), PROGRESS_MS);
  const exit = await engine(run, abort).finally(() => clearInterval(ticker));
  debug(`log of ${shown(briefing.input)}:\n${stderr.text.trimEnd()}`);
  const notes = new Notes(briefing.notesFile);
  return {
    ...task,
    invocation,
    briefing,
    began,
    logLevel,
    exit,
    stdout: stdout.text,
    stderr: task.excerpt ? withoutSurveys(stderr.text) : stderr.text,
    notes,
  };
}

/** The weight of some hundred bars. */
const SHORT = 30_000;
const PROGRESS_MS = 250;

function stageOf(notes: Notes): string {
  const [stage = 'reading', movement, bar] = notes.last('stage') ?? [];
  return stage === 'bar' ? `movement ${movement}, bar ${bar}` : stage;
}

function briefingFor({ score, options, scratch, excerpt, onProgress }: Task, invocation: Invocation): Briefing {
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
    phrases: Object.values(PHRASES).flat(),
    paper: score.paperInName ?? false,
    checksPages: !isNewerThanKnown(score.lilypond.version),
    isShort: excerpt !== undefined || score.catalogue.library.weight(entryOf(score)) < SHORT,
    showsProgress: onProgress !== undefined,
    excerpt: excerpt ? Object.entries(excerpt).filter(([, value]) => value !== undefined) : false,
  };
}
