import { Option } from 'commander';
import type { Feature, Mode } from '../../core/feature.js';
import { givesNoPdf } from '../../lilypond/index.js';
import { expandHome } from '../../system/disk/home.js';
import { UserError } from '../../system/wording/errors.js';

declare module '../../core/request.js' {
  interface Flags {
    diff?: string;
  }
}

const NOT_WITH_DIFF = 'watch preview follow bars at book booklet audio practice init upgrade list'.split(' ');

const DIFF: Mode = {
  run: async (request, catchSignals) => (await import('./diff.js')).diff(request, catchSignals),
};

export const diff: Feature = {
  flags: [
    {
      option: new Option('--diff <revision or folder>', 'which bars have changed since then')
        .argParser(expandHome)
        .conflicts(NOT_WITH_DIFF),
      section: 'Look',
    },
  ],

  readFlags({ flags, choices }) {
    const format = choices.options.get('format') ?? 'pdf';
    if (flags.diff !== undefined && givesNoPdf(format)) {
      throw new UserError(
        `--diff marks the changes in a PDF, and format=${format} gives none.`,
        'Leave one of them out.',
      );
    }
  },

  mode: (flags) => (flags.diff === undefined ? undefined : DIFF),

  nameEnding: '-diff',
};
