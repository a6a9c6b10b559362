import type { Diagnostic } from '../../system/diagnostics.js';
import { addSetting } from '../../system/diagnostics.js';
import { relativeTo, shown } from '../../system/disk/paths.js';
import { isNewerPatch, seriesOf } from '../installations/versions.js';
import { isLilyPondsInit } from '../log/read-log.js';
import type { Evidence } from './evidence.js';

/** Warnings of what LilyPond passes over in silence, although the pages are not what their author meant. */
export function pageWarnings({ notes, score, run }: Evidence): Diagnostic[] {
  const here = `${shown(run.invocation.workDir)}/`;
  const unresolved = new Map(notes.all('unresolved').map((note) => [note[0], note]));
  const paths = [...unresolved.values()].map(([path, folder, mended, file, line]) => {
    const there = `${shown(folder)}/`;
    const outcome = mended === '#t' ? `, so it was taken from ${there}` : `, but it does from ${there}`;
    const setting = relativeTo(score.dir, folder) === '.' ? "'.'" : '(input) => dirname(input)';
    const needs = setting === "'.'" ? '' : "\nThat needs this line at the top: import { dirname } from 'node:path';";
    return {
      ...(file && !isLilyPondsInit(file) && { file, line: Number(line) }),
      message: `"${path}" leads nowhere from ${here}, where the score runs${outcome}`,
      mend: `To run it there, ${addSetting(`workDir: ${setting}`)}${needs}`,
    };
  });
  const links = notes.all('link').map(([path, meant]) => ({
    message: `"${path}" leads nowhere from ${here}, which is a link, so ${shown(meant)} was taken`,
    mend: `Write the path from the project's folder, and ${addSetting("workDir: '.'")}`,
  }));
  const fonts = [...new Map(notes.all('font').toReversed())].map(([wanted, used]) => ({
    message: `the font "${wanted}" is not installed, so the text is in ${used}`,
    mend: 'Correct its name, install it, or name its folder with #(ly:font-config-add-directory "…").',
  }));
  const papers = notes.all('paper').map(([width, height]) => ({
    message: `the score sets its own paper, ${Number(width)} by ${Number(height)} mm, so paper=${score.paperInName} changed only the file's name`,
    mend: 'Take the paper size out of the score, or leave the option out.',
  }));
  return [...paths, ...links, ...fonts, ...papers].map((warning) => ({ severity: 'warning', ...warning }));
}

export function newerPatchWarnings({ wantsNewerPatch, sources, score }: Evidence): Diagnostic[] {
  const { version: installed = '' } = score.lilypond;
  return (wantsNewerPatch ? sources() : [])
    .filter(({ version }) => version && isNewerPatch(version, installed))
    .map((source) => ({
      severity: 'warning',
      file: source.file,
      line: source.lineOf('\\version'),
      message: `this asks for a later LilyPond ${seriesOf(installed)} than this ${installed}, which has the same syntax and is used`,
      mend: `Unless it needs a later fix, write \\version "${seriesOf(installed)}.0".`,
      isCommon: true,
    }));
}
