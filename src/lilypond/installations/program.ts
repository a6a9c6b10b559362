import { dirname } from 'node:path';
import { real } from '../../system/disk/paths.js';
import { memoize } from '../../system/memoize.js';
import { ask } from '../../system/processes/start.js';

/** The folder that holds a LilyPond's bin/ and share/. */
export const prefixOf = (program: string): string => dirname(dirname(real(program)));

export const askVersion = memoize((program) => ask(program, ['--version']));
