import { Option } from 'commander';
import type { Feature } from '../../core/feature.js';
import { givesNoPdf } from '../../lilypond/index.js';
import { UserError } from '../../system/wording/errors.js';

declare module '../../core/request.js' {
  interface Flags {
    booklet?: boolean;
  }
}

export const booklet: Feature = {
  flags: [
    {
      option: new Option('--booklet', 'also a PDF to print two-sided and fold').conflicts([
        'preview',
        'init',
        'upgrade',
      ]),
      section: 'Build',
    },
  ],

  readFlags({ flags, choices }) {
    const format = choices.options.get('format') ?? 'pdf';
    if (flags.booklet && givesNoPdf(format)) {
      throw new UserError(`a booklet is made from a PDF, and format=${format} gives none.`, 'Leave one of them out.');
    }
  },

  changeJob: (job, _, flags) =>
    flags.booklet ? import('./with-booklet.js').then(({ withBooklet }) => withBooklet(job)) : job,

  ownFiles: async () => (await import('./names.js')).isOwnBooklet,
};
