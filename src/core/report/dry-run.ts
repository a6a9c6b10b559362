import { shellStepsOf } from '../../lilypond/index.js';
import { tolerates } from '../../system/diagnostics.js';
import { shown } from '../../system/disk/paths.js';
import { commandLine, quote } from '../../system/processes/quoting.js';
import { type CleaningJob, type CommandJob, type Job, labelOf } from '../plan/job.js';
import { sortForCleaning } from '../publish/clean.js';
import { printDiagnostics } from './diagnostics.js';

/** For each job, one line for a POSIX shell that does it from any folder, or comments where only mkly can. */
export async function dryRun(jobs: readonly Job[]): Promise<string> {
  const lines = [];
  for (const job of jobs) {
    lines.push(await linesFor(job));
    if (!('warnings' in job)) continue;
    const warnings = job.warnings.filter((each) => !tolerates(job, each));
    printDiagnostics(warnings, job, true);
  }
  return lines.join('\n');
}

function linesFor(job: Job): string | Promise<string> {
  switch (job.kind) {
    case 'engraving': {
      const comments = job.extensions.flatMap(({ comment }) => (comment ? `# ${comment(job)}` : []));
      const later = job.extensions.flatMap(({ laterComment }) => (laterComment ? `# ${laterComment(job)}` : []));
      return [...(comments.length > 0 ? comments : [oneLine(shellStepsOf(job))]), ...later].join('\n');
    }
    case 'feature':
      return `# ${job.comment()}`;
    case 'cleaning':
      return cleaningComments(job);
    case 'command':
      return oneLine(commandSteps(job));
    case 'function':
      return `# ${JSON.stringify(labelOf(job))} is a function, which only mkly can run`;
  }
}

function oneLine(steps: string[]): string {
  const line = steps.join(' && ');
  // Every line break is inside single quotes. A variable keeps the job on one line.
  return line.includes('\n') ? `nl=$(printf '\\n.'); ${line.replaceAll('\n', `'"\${nl%.}"'`)}` : line;
}

function commandSteps({ dir, shell, words, toolFolder }: CommandJob): string[] {
  const path = toolFolder ? `PATH="$PATH":${quote(toolFolder)} ` : '';
  return [commandLine(['cd', dir]), path + commandLine(shell ? [shell, '-c', ...words] : words)];
}

async function cleaningComments(job: CleaningJob): Promise<string> {
  const { ours, kept } = await sortForCleaning(job);
  const comments = (verb: string, files: string[]): string[] =>
    files.map((file) => `# clean would ${verb} ${shown(file).replace(/[\n\r]/g, '?')}`);
  const deletions = ours.length > 0 ? comments('delete', ours) : ['# clean would delete nothing'];
  return [...deletions, ...comments('keep', kept)].join('\n');
}
