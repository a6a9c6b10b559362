import { join } from 'node:path';
import type { Engrave, Engraved } from '../../core/extension.js';
import { extend } from '../../core/extension.js';
import type { EngravingJob } from '../../core/plan/job.js';
import { forPdf } from '../../lilypond/index.js';
import { compareVersions } from '../../lilypond/installations/index.js';
import { shown } from '../../system/disk/paths.js';
import { UserError } from '../../system/wording/errors.js';
import { debug } from '../../system/wording/notices.js';
import type { ExcerptEvents } from './describe-excerpt.js';
import { describeAvailableMusic, excerptOf, whatIsAbsent } from './describe-excerpt.js';
import { hooksFor } from './hooks.js';
import type { Passage } from './passage.js';
import type { PassageTracker } from './passage-tracker.js';
export const canCutExcerpts = (version?: string): boolean => !version || compareVersions(version, '2.24') >= 0;

/** The job as one that engraves only the bars which `passages` names when it runs. `name` goes into its id. */
export function asExcerpt(job: EngravingJob, passages: PassageTracker, name = 'excerpt'): EngravingJob {
  const { version } = job.lilypond;
  if (!canCutExcerpts(version)) {
    throw new UserError(
      `excerpts need LilyPond 2.24 or later, and this is ${version}.`,
      'Install a newer one, or build the whole score.',
    );
  }
  const warnings = job.warnings.filter(({ line }) => line);
  return extend(
    { ...job, output: `${job.output}-excerpt`, runs: [forPdf(job.runs)], warnings },
    { name, comment, engrave: (each, next) => engraveExcerpt(each, next, passages) },
  );
}

function comment({ outputDir, output }: EngravingJob): string {
  return `${JSON.stringify(`${shown(join(outputDir, output))}.pdf`)} is an excerpt, which only mkly can cut`;
}

async function engraveExcerpt(job: EngravingJob, next: Engrave, passages: PassageTracker): Promise<Engraved> {
  const passage = passages.passageOf(job.id);
  // These come first, so that any other hooks see the excerpt as if it were the score.
  const engrave = (wanted: Passage): Promise<Engraved> => next({ ...job, hooks: [hooksFor(wanted), ...job.hooks] });
  let engraved = await engrave(passage);
  const whole = movementThatFailed(engraved);
  if (whole) {
    debug(`${job.input}: the passage could not be cut, so all of movement ${whole} is engraved`);
    engraved = await engrave({ whole });
  }
  if (engraved.status !== 'engraved') return engraved;

  const events = engraved.events.as<ExcerptEvents>();
  if (events.has('no-passage')) {
    return { ...engraved, noMatch: `${whatIsAbsent(passages.asked)}: ${describeAvailableMusic(passage, events)}` };
  }
  const excerpt = excerptOf(engraved.events);
  passages.remember(job.id, excerpt);
  return { ...engraved, summary: excerpt?.description, json: { ...engraved.json, excerpt: excerpt?.description } };
}

/** The number of the movement, if the hooks began to cut a passage from it and no pages came out. */
function movementThatFailed(engraved: Engraved): number | undefined {
  const events = engraved.events.as<ExcerptEvents>();
  const [movement] = events.last('cutting') ?? [];
  const hasPages = events.has('passage') && engraved.files.length > 0;
  return movement && !hasPages && !events.has('no-passage') ? Number(movement) : undefined;
}
