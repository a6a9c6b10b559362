import { resolve } from 'node:path';
import { relativeTo } from '../../system/disk/paths.js';
import { fragmentsAmong, outputsOf, type Result, wentWell } from '../run/result.js';

/** Scripts rely on this shape: see docs/command-line.md. */
export function resultsAsJson(results: readonly Result[], ok = results.every(wentWell)): string {
  const jobs = results.filter(({ status }) => status !== 'left-out').map(jobAsJson);
  const fragments = fragmentsAmong(results).map(({ dir, target }) => path(resolve(dir, target)));
  return JSON.stringify({ ok, jobs, leftOut: fragments.length > 0 ? fragments : undefined });
}

const path = (file: string): string => relativeTo(process.cwd(), file);

function jobAsJson(result: Result): object {
  const { job, status, seconds, diagnostics, json } = result;
  return {
    target: job.target,
    dir: path(job.dir),
    status: wentWell(result) ? 'ok' : status,
    seconds,
    outputs: outputsOf(result).map(path),
    ...json,
    diagnostics: diagnostics.map(({ severity, file, line = null, column = null, message, hint }) => ({
      severity,
      file: file ? path(file) : null,
      line: file ? line : null,
      column: file ? column : null,
      message: [message, hint].filter(Boolean).join('\n'),
    })),
  };
}
