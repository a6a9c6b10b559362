import type { Diagnostic } from '../../system/diagnostics.js';
import { isNewerPatch, seriesOf } from '../installations/versions.js';
import type { Evidence } from './evidence.js';
import { withRestartAdvice } from './restart-advice.js';

/** Warns of substituted fonts and an overridden paper size. Both change the pages, and LilyPond reports neither. */
export function pageWarnings({ events, score, run }: Evidence): Diagnostic[] {
  // Reversed, so that the first substitute of each font is the one that the map keeps.
  const substitutes = new Map(events.all('font').toReversed());
  const fonts = [...substitutes].map(([wanted, used]) => ({
    message: `the font "${wanted}" is not installed, so the text is in ${used}`,
    hint: withRestartAdvice(
      'Correct its name, install it, or name its folder with #(ly:font-config-add-directory "…").',
      run,
    ),
  }));
  const papers = events.all('paper').map(([width, height]) => ({
    message: `the score sets its own paper, ${Number(width)} by ${Number(height)} mm, so paper=${score.paperInName} changed only the file's name`,
    hint: 'Take the paper size out of the score, or leave the option out.',
  }));
  return [...fonts, ...papers].map((warning) => ({ severity: 'warning', ...warning }));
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
      hint: `Unless it needs a later fix, write \\version "${seriesOf(installed)}.0".`,
      isCommon: true,
    }));
}
