import { accessSync, constants, mkdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Engraver } from '../../lilypond/engraving.js';
import { isAtLine } from '../../system/diagnostics.js';
import { isFile, isFolder, shown } from '../../system/disk/paths.js';
import { withScratch } from '../../system/disk/scratch.js';
import { isProgressShown, progress } from '../../system/wording/notices.js';
import type { Engrave, Extension, Tools } from '../extension.js';
import type { EngravingJob, Job } from '../plan/job.js';
import { assertRoom } from '../publish/disk-problems.js';
import { finishEngraving } from './finish-engraving.js';
import { failure, type Result } from './result.js';

/** What the engravings of one run of mkly share. */
export interface Shared {
  flags: { strict?: boolean };
  engraver: Engraver;
  /** The job that wrote each output. Names such as `\bookOutputName`'s are known only afterwards. */
  writers: Map<string, Job>;
  /** Lends a job up to `most` of the cores that -j allows and no job uses. `work` is told how many it may use in all. */
  withIdleCores<Answer>(most: number, work: (coreCount: number) => Promise<Answer>): Promise<Answer>;
}

const MEGABYTE = 2 ** 20;

/** Engraves into a scratch folder, and moves the files to the output folder only if that succeeded. */
export async function runEngraving(job: EngravingJob, shared: Shared, abort: AbortSignal): Promise<Result> {
  const { engraver, writers, flags } = shared;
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
    const onProgress = isProgressShown() ? (stage: string) => progress(job.id, stage) : undefined;
    const plain: Engrave = (each) => engraver.engrave(each, { scratch, onProgress }, abort);
    const engrave = withExtensions(job.extensions, plain, {
      scratch,
      abort,
      withIdleCores: shared.withIdleCores.bind(shared),
    });
    const verdict = await engrave(job);
    // A full disk gives an error with no line. LilyPond may have freed a little by now, so that case needs a margin.
    const isUnexplained = verdict.status === 'failed' && !verdict.diagnostics.some(isAtLine);
    for (const used of [outputFolder, scratch.temp]) assertRoom(used, isUnexplained ? MEGABYTE : 1);
    const withNewer = job.hasNewerLilyPond && `with LilyPond ${job.lilypond.version}, for its \\version`;
    const summary = [verdict.summary, withNewer].filter(Boolean).join('  ');
    return finishEngraving(job, { ...verdict, summary }, writers, flags.strict);
  });
}

/** A later extension is around an earlier one. */
function withExtensions(extensions: readonly Extension[], plain: Engrave, tools: Tools): Engrave {
  let engrave = plain;
  for (const extension of extensions) {
    const next = engrave;
    engrave = (job) => extension.engrave?.(job, next, tools) ?? next(job);
  }
  return engrave;
}
