// GitHub Actions reads commands from what a step prints.

import type { Diagnostic } from '../../system/diagnostics.js';
import { relativeTo } from '../../system/disk/paths.js';

export const isGitHub = process.env.GITHUB_ACTIONS === 'true';

/** The command that shows a diagnostic on its line in a commit or a pull request. */
export function annotation({ severity, file, line, column, message, hint }: Diagnostic, title: string): string {
  const place = file
    ? { file: relativeTo(process.env.GITHUB_WORKSPACE ?? process.cwd(), file), line, col: column }
    : {};
  const properties = Object.entries({ ...place, title }).flatMap(([name, value]) =>
    value ? `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}` : [],
  );
  const text = [message, hint].filter(Boolean).join('\n');
  return `::${severity} ${properties.join(',')}::${text.replace(/[%\r\n]/g, encodeURIComponent)}`;
}

/** A score's text must not pass for a command. */
export const asPlainText = (text: string): string =>
  isGitHub ? text.replace(/^(\s*):(?=:)/gm, '$1: ').replaceAll('##[', '## [') : text;
