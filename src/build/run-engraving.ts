import { accessSync, constants, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Engine } from '../lilypond/engines/engine.js';
import type { Scratch } from '../lilypond/engines/run.js';
import { engrave } from '../lilypond/engraver.js';
import type { Option } from '../lilypond/invocation/lilypond-options.js';
import type { StagedFile } from '../lilypond/verdict/engraved-files.js';
import type { Verdict } from '../lilypond/verdict/verdict.js';
import type { EngravingJob } from '../plan/job.js';
import type { Diagnostic } from '../system/diagnostics.js';
import { isError } from '../system/diagnostics.js';
import { identity, isFile, isFolder, shown } from '../system/disk/paths.js';
import { removeScratch, scratchFolder } from '../system/disk/scratch.js';
import { isProgressShown, progress } from '../system/wording/notices.js';
import { finishEngraving } from './finish-engraving.js';
import { assertRoom, diskProblem } from './outputs/disk-problems.js';
import type { PassageTracker } from './passage-tracker.js';
import type { Outcome } from './result.js';

/** What the engravings of one run of mkly share. */
export interface Shared {
  flags: { strict: boolean };
  /** Present if only excerpts are engraved. */
  passages?: PassageTracker;
  engineFor(job: EngravingJob, options: Option[]): Engine;
  /** The job that wrote each output. Names such as `\bookOutputName`'s are known only afterwards. */
  writers: Map<string, EngravingJob>;
  /** The files that scores have written through their own Scheme. */
  writtenByScores: Set<string>;
  /** The log files that this build has begun. */
  logs: Set<string>;
}

const MEGABYTE = 2 ** 20;

/** Engraves aside, and lets the files take their places only if all went well. */
export async function runEngraving(job: EngravingJob, shared: Shared, abort: AbortSignal): Promise<Outcome> {
  const input = resolve(job.dir, job.input);
  if (!isFile(input)) {
    return refusal(`there is no file ${shown(input)}`, 'Correct the name, or the command that should create it.');
  }
  const scratch = { staging: '', temp: '' };
  try {
    const outputFolder = join(job.outputDir, dirname(job.output));
    mkdirSync(outputFolder, { recursive: true });
    accessSync(outputFolder, constants.W_OK);
    if (job.workDir && !isFolder(job.workDir)) {
      return refusal(`there is no folder ${shown(job.workDir)}/ to run in`, 'Correct workDir in the rules.');
    }
    scratch.staging = scratchFolder('staging');
    scratch.temp = scratchFolder('temp');
    const engraved = await engraveEveryFormat(job, shared, scratch, abort);
    // What filled the disk may be gone again, so a failure at no line of the score is checked with a margin.
    const isUnexplained = !engraved.ok && !engraved.diagnostics.some((each) => isError(each) && each.line);
    for (const used of [outputFolder, scratch.temp]) assertRoom(used, isUnexplained ? MEGABYTE : 1);
    const summary = job.hasNewerLilyPond ? `with LilyPond ${job.lilypond.version}, for its \\version` : undefined;
    return { summary, ...(await finishEngraving(job, engraved, shared.writers, shared.flags.strict)) };
  } catch (error) {
    return { status: 'failed', diagnostics: [diskProblem(error)] };
  } finally {
    for (const folder of Object.values(scratch).filter(Boolean)) removeScratch(folder);
  }
}

function refusal(message: string, mend: string): Outcome {
  return { status: 'failed', diagnostics: [{ severity: 'error', message, mend }] };
}

/** The runs of a job all say the same of the score, so the one that failed, or else the first, speaks for them. */
async function engraveEveryFormat(
  job: EngravingJob,
  { engineFor, writtenByScores, logs, passages }: Shared,
  scratch: Scratch,
  abort: AbortSignal,
): Promise<Verdict> {
  const runs: Verdict[] = [];
  for (const options of job.runs) {
    const onProgress = isProgressShown() && !passages ? (stage: string) => progress(job.id, stage) : undefined;
    const task = { score: job, options, scratch, excerpt: passages?.passageOf(job.id), onProgress };
    const run = await engrave(engineFor(job, options), task, abort);
    for (const file of run.wrote) writtenByScores.add(file);
    abort.throwIfAborted();
    passages?.remember(job.id, run.excerpt);
    runs.push({ ...run, diagnostics: [...run.diagnostics, ...overwrittenBooks(run.files)] });
    if (run.log) {
      writeFileSync(run.log.file, run.log.text, { flag: logs.has(run.log.file) ? 'a' : 'w' });
      logs.add(run.log.file);
    }
    if (!run.ok) break;
  }
  return { ...(runs.find(({ ok }) => !ok) ?? (runs[0] as Verdict)), files: runs.flatMap(({ files }) => files) };
}

/** As in SVG, where the second book and page 1 of the first are both name-1.svg. */
function overwrittenBooks(files: readonly StagedFile[]): Diagnostic[] {
  const places = new Set<string>();
  const twice = [];
  for (const file of files) {
    if (places.has(identity(file.to))) twice.push(file);
    places.add(identity(file.to));
  }
  return twice.map(({ to }) => ({
    severity: 'warning',
    message: `two books of this score are written as ${shown(to)}, and the later one replaces the other`,
    mend: 'Give each its own \\bookOutputSuffix.',
  }));
}
