import { Option } from 'commander';
import type { Feature, Mode } from '../../core/feature.js';
import { expandHome } from '../../system/disk/home.js';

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

  mode: (flags) => (flags.diff === undefined ? undefined : DIFF),

  nameEnding: '-diff',
};
