import { resolve } from 'node:path';
import type { Result } from '../build/result.js';
import { relativeTo } from '../system/disk/paths.js';

/** Scripts rely on this shape: see docs/command-line.md. */
export function resultsAsJson(results: readonly Result[], ok = results.every(({ status }) => status === 'ok')): string {
  const path = (file: string): string => relativeTo(process.cwd(), file);
  const jobs = results
    .filter(({ leftOut }) => !leftOut)
    .map(({ job, status, seconds, outputs, diagnostics, excerpt }) => ({
      target: job.target,
      dir: path(job.dir),
      status,
      seconds,
      outputs: outputs.map(path),
      excerpt: excerpt?.isAbsent ? undefined : excerpt?.description,
      diagnostics: diagnostics.map(({ severity, file, line = null, column = null, message, mend }) => ({
        severity,
        file: file ? path(file) : null,
        line: file ? line : null,
        column: file ? column : null,
        message: [message, mend].filter(Boolean).join('\n'),
      })),
    }));
  const pieces = results.flatMap(({ job, leftOut }) => (leftOut === 'piece' ? path(resolve(job.dir, job.target)) : []));
  return JSON.stringify({ ok, jobs, leftOut: pieces.length > 0 ? pieces : undefined });
}
