import { Option } from 'commander';
import { wholeNumberUpTo } from '../../cli/flags.js';
import type { Feature } from '../../core/feature.js';
import { UserError } from '../../system/wording/errors.js';
import { watchMode } from '../watch/feature.js';

declare module '../../core/request.js' {
  interface Flags {
    preview?: boolean;
    port?: number;
  }
}

const HIGHEST_PORT = 65535;

export const preview: Feature = {
  flags: [
    {
      option: new Option('--preview', 'show the score in the browser as you save').implies({ watch: true }),
      section: 'Edit',
    },
    {
      option: new Option('--port <n>', "the preview's port (default: any free one)").argParser(
        wholeNumberUpTo(HIGHEST_PORT),
      ),
      section: 'Edit',
      joins: { flag: '--preview', isExplained: false },
      values: [],
    },
  ],

  readFlags({ flags }) {
    if (flags.port && !flags.preview)
      throw new UserError('--port works only with --preview.', 'Add that, or leave it out.');
  },

  mode: (flags) => (flags.preview ? watchMode(flags, async () => (await import('./preview.js')).preview) : undefined),
};
