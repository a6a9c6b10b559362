import { Option } from 'commander';
import type { Feature, Mode } from '../../core/feature.js';
import { UserError } from '../../system/wording/errors.js';

declare module '../../core/request.js' {
  interface Flags {
    upgrade?: boolean;
    encoding?: string;
  }
}

const NOT_WITH_UPGRADE = ['preview', 'watch', 'follow', 'bars', 'at', 'init', 'list', 'json'];

const UPGRADE: Mode = {
  buildsNothing: true,
  wording: { done: 'upgraded', flag: '--upgrade' },
  run: async (request, catchSignals) => (await import('./upgrade.js')).upgrade(request, catchSignals()),
};

export const upgrade: Feature = {
  flags: [
    {
      option: new Option('--upgrade', 'bring the sources up to this LilyPond').conflicts(NOT_WITH_UPGRADE),
      section: 'Set up',
    },
    {
      option: new Option('--encoding <name>', 'with --upgrade: the encoding of old files'),
      section: 'Set up',
      joins: { flag: '--upgrade', isExplained: false },
    },
  ],

  readFlags({ flags }) {
    if (flags.encoding !== undefined && !flags.upgrade) {
      throw new UserError('--encoding works only with --upgrade.', 'Add that, to make the files UTF-8.');
    }
  },

  mode: (flags) => (flags.upgrade ? UPGRADE : undefined),
};
