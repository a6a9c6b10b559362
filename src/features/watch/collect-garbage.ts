import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');

/** Called after each build. Otherwise V8 lets tens of megabytes of garbage pile up in a long watch. */
export const collectGarbage: () => void = runInNewContext('gc');
