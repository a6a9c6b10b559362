import { Option } from 'commander';
import type { BookOptions } from '../../api.js';
import type { Feature } from '../../core/feature.js';
import { isObject } from '../../core/rules/fields.js';
import { isFormat } from '../../lilypond/index.js';
import { UserError } from '../../system/wording/errors.js';
import { BookAction } from './action.js';
import { isBookJob } from './book-job.js';
import { completeOptions, SHARED_OPTIONS } from './options.js';

declare module '../../core/request.js' {
  interface Flags {
    book?: boolean;
    title?: string;
  }
}

const NOT_WITH_BOOK = ['preview', 'follow', 'bars', 'at', 'init', 'upgrade'];

export const book: Feature = {
  flags: [
    { option: new Option('--book', 'bind the scores into one PDF').conflicts(NOT_WITH_BOOK), section: 'Build' },
    {
      option: new Option('--title <text>', 'its title').conflicts(NOT_WITH_BOOK),
      section: 'Build',
      joins: { flag: '--book', isExplained: true },
      values: [],
    },
  ],

  readFlags({ flags, choices }) {
    const format = choices.options.get('format') ?? 'pdf';
    // Any other word may be a value of the rules' own option.
    if (flags.book && format.split(',').some((each) => isFormat(each) && each !== 'pdf')) {
      throw new UserError(
        `a book is always a PDF, so --book cannot be used with format=${format}.`,
        'Leave one of them out.',
      );
    }
  },

  helpers: (settings, flags) => ({
    book: (targets: readonly string[], options: BookOptions = {}) =>
      new BookAction(targets, completeOptions(options, settings, flags)),
  }),

  settings: (editionOptions) => ({
    book: [isObject, "an object such as { language: 'fr' }", { ...SHARED_OPTIONS, ...editionOptions }],
  }),

  async plan(request, _, next) {
    const expand = request.flags.book ? (await import('./book-of-all.js')).expandAsBook : request.expand;
    const jobs = await next({ ...request, expand });
    if (jobs.some(isBookJob)) await (await import('./names.js')).checkBookNames(jobs);
    else if (request.flags.title !== undefined && jobs.some(({ kind }) => kind === 'engraving')) {
      throw new UserError('--title names a book, and these targets bind none.', 'Add --book, or leave --title out.');
    }
    return jobs;
  },

  ownFiles: async (workspace, project) => (await import('./names.js')).boundBooksOf(workspace, project),
};
