import { accessSync, constants, mkdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { PassageTracker } from '../../features/excerpt/passage-tracker.js';
import type { Engraver } from '../../lilypond/index.js';
import { isAtLine } from '../../system/diagnostics.js';
import { isFile, isFolder, shown } from '../../system/disk/paths.js';
import { withScratch } from '../../system/disk/scratch.js';
import { isProgressShown, progress } from '../../system/wording/notices.js';
import type { EngravingJob, Job } from '../plan/job.js';
import { assertRoom } from '../publish/disk-problems.js';
import { finishEngraving } from './finish-engraving.js';
import { failure, type Result } from './result.js';

/** What the engravings of one run of mkly share. */
export interface Shared {
  flags: { strict?: boolean };
  engraver: Engraver;
  /** Present if only excerpts are engraved. */
  passages?: PassageTracker;
  /** The job that wrote each output. Names such as `\bookOutputName`'s are known only afterwards. */
  writers: Map<string, Job>;
}

const MEGABYTE = 2 ** 20;

/** Engraves into a scratch folder, and moves the files to the output folder only if that succeeded. */
export async function runEngraving(job: EngravingJob, shared: Shared, abort: AbortSignal): Promise<Result> {
  const { engraver, passages, writers, flags } = shared;
  const input = resolve(job.dir, job.input);
  if (!isFile(input)) {
    const hint = 'Correct the name, or the command that should create it.';
    return failure(job, { message: `there is no file ${shown(input)}`, hint });
  }
  const outputFolder = join(job.outputDir, dirname(job.output));
  mkdirSync(outputFolder, { recursive: true });
  accessSync(outputFolder, constants.W_OK);
  if (job.workDir && !isFolder(job.workDir)) {
    const hint = 'Correct workDir in the rules.';
    return failure(job, { message: `there is no folder ${shown(job.workDir)}/ to run in`, hint });
  }
  return withScratch(async (scratch) => {
    const passage = job.passage ?? passages?.passageOf(job.id);
    const onProgress = isProgressShown() && !passage ? (stage: string) => progress(job.id, stage) : undefined;
    const verdict = await engraver.engrave(job, { scratch, passage, onProgress }, abort);
    passages?.remember(job.id, verdict.excerpt);
    // A full disk gives an error with no line. LilyPond may have freed a little by now, so that case needs a margin.
    const isUnexplained = verdict.status === 'failed' && !verdict.diagnostics.some(isAtLine);
    for (const used of [outputFolder, scratch.temp]) assertRoom(used, isUnexplained ? MEGABYTE : 1);
    const summary = job.hasNewerLilyPond ? `with LilyPond ${job.lilypond.version}, for its \\version` : undefined;
    return { summary, ...(await finishEngraving(job, verdict, writers, flags.strict)) };
  });
}
