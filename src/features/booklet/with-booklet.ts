// Adds a booklet to each PDF that a job writes.
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Engrave, type Engraved, extend, keepsFilesAside } from '../../core/extension.js';
import type { EngravingJob, FeatureJob, Job } from '../../core/plan/job.js';
import { isMadeByMkly, isMarked } from '../../core/publish/maker-marks.js';
import { moveAll } from '../../core/publish/publish.js';
import { failure, type Result } from '../../core/run/result.js';
import type { Shared } from '../../core/run/run-engraving.js';
import type { StagedFile } from '../../lilypond/index.js';
import type { Diagnostic } from '../../system/diagnostics.js';
import { identity, real, shown, withoutExtension } from '../../system/disk/paths.js';
import { withScratch } from '../../system/disk/scratch.js';
import { impose } from './impose.js';
import { bookletOf } from './names.js';

export function withBooklet(job: Job): Job {
  if (job.kind === 'feature') return withBookletAfter(job);
  if (job.kind !== 'engraving' || keepsFilesAside(job)) return job;
  return extend(job, { name: 'booklet', laterComment: commentOn, engrave: engraveWithBooklets });
}

function commentOn({ outputDir, output }: EngravingJob | FeatureJob): string {
  return `${JSON.stringify(shown(bookletOf(`${join(outputDir, output)}.pdf`)))} is a booklet, which only mkly can make`;
}

/** A booklet is one more of the engraving's files, so it is replaced together with them. */
async function engraveWithBooklets(job: EngravingJob, next: Engrave): Promise<Engraved> {
  const engraved = await next(job);
  if (engraved.status !== 'engraved') return engraved;
  const booklets: StagedFile[] = [];
  for (const file of engraved.files.filter(({ to, basePath }) => to === `${basePath}.pdf`)) {
    const [from, to] = [bookletOf(file.from), bookletOf(file.to)];
    const refusal = refusalToReplace(to, engraved.reads.files);
    if (refusal) return { ...engraved, status: 'failed', diagnostics: [refusal] };
    await writeFile(from, await impose(await readFile(file.from)));
    booklets.push({ ...file, from, to, basePath: withoutExtension(to) });
  }
  return { ...engraved, files: [...engraved.files, ...booklets] };
}

function withBookletAfter(job: FeatureJob): FeatureJob {
  return {
    ...job,
    comment(this: FeatureJob) {
      return `${job.comment.call(this)}\n# ${commentOn(this)}`;
    },
    async run(this: FeatureJob, results, shared, abort) {
      return addBooklets(await job.run.call(this, results, shared, abort), shared);
    },
  };
}

async function addBooklets(result: Result, { writers }: Shared): Promise<Result> {
  if (result.status !== 'ok') return result;
  const outputs = [...result.outputs];
  for (const pdf of result.outputs.filter((file) => file.endsWith('.pdf'))) {
    const to = bookletOf(pdf);
    const refusal = refusalToReplace(to, result.reads?.files ?? []);
    if (refusal) return { ...failure(result.job, refusal), reads: result.reads };
    await withScratch(async ({ staging }) => {
      const from = join(staging, 'booklet.pdf');
      await writeFile(from, await impose(await readFile(pdf), result.closingPageCount));
      outputs.push(...moveAll([{ from, to }]));
    });
    writers.set(identity(to), result.job);
  }
  return { ...result, outputs };
}

/** A cover, or the PDF of a score named song-booklet.ly, may have the booklet's name. */
function refusalToReplace(booklet: string, reads: readonly string[]): Diagnostic | undefined {
  const isInput = reads.some((file) => identity(real(file)) === identity(real(booklet)));
  const isScore = isMarked(booklet) && !isMadeByMkly(booklet);
  if (!isInput && !isScore) return undefined;
  return {
    severity: 'error',
    message: `the booklet would replace ${shown(booklet)}, which is ${isInput ? 'one of its inputs' : "a score's own PDF"}`,
    hint: 'Rename that file, and the score that it comes from.',
  };
}
