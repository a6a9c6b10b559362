// Where a plan does more than plain LilyPond would, it says so once, and names what makes that needless.
import { dirname, resolve } from 'node:path';
import { relativeTo, shown } from '../disk/paths.js';
import { isNewerPatch } from '../installations/versions.js';
import { asLiteral } from '../processes/quoting.js';
import type { Project } from '../rules/project.js';
import { NEWER_PATCH, newerPatchWarning } from '../verdict/page-warnings.js';
import { some } from '../wording/errors.js';
import { isTolerated, warnOnce } from '../wording/notices.js';
import type { EngravingJob } from './job.js';

export function warnOfMends(jobs: readonly EngravingJob[], projects: Iterable<Project>): void {
  const ahead = jobs.filter(
    ({ version, lilypond }) => version && lilypond.version && isNewerPatch(version, lilypond.version),
  );
  const inputs = [...new Set(ahead.map(({ dir, input }) => resolve(dir, input)))];
  if (ahead[0]) warnOf(ahead, newerPatchWarning(inputs, ahead[0].lilypond), NEWER_PATCH);
  for (const project of projects) {
    const helped = jobs.filter(({ dir, includes }) => dir === project.dir && includes.found.length > 0);
    if (helped.length > 0) warnOf(helped, includeWarning(project, helped));
  }
}

function warnOf(jobs: readonly EngravingJob[], text: string, subject = text): void {
  for (const job of jobs.filter(({ tolerate }) => !isTolerated(text, tolerate))) {
    job.isWarnedOf = true;
    warnOnce(text, subject);
  }
}

function includeWarning({ dir, settings }: Project, jobs: readonly EngravingJob[]): string {
  const found = jobs.flatMap(({ input, includes }) =>
    includes.found.map(({ name, folders: [folder = ''] }) => ({
      name,
      folder,
      isOwn: folder === dirname(resolve(dir, input)),
    })),
  );
  const distinct = (texts: string[]): string[] => [...new Set(texts)];
  // One search path for the folders of several scores would mix up their files.
  const needsWorkDir = distinct(found.filter(({ isOwn }) => isOwn).map(({ folder }) => folder)).length > 1;
  const named = found.filter(({ isOwn }) => !(isOwn && needsWorkDir)).map(({ folder }) => relativeTo(dir, folder));
  const paths = distinct([...(settings.includePaths ?? []), ...named]).map(asLiteral);
  const mends = [
    ...(named.length > 0 ? [`includePaths: [${paths.join(', ')}]`] : []),
    ...(needsWorkDir ? ["workDir: (input) => input + '/..'"] : []),
  ];
  const places = some(distinct(found.map(({ name, folder }) => `"${name}" in ${shown(folder)}/`)), 3);
  return `found ${places}. To make that so for good, add this to the settings in mkly-rules.ts: ${mends.join(', ')}`;
}
