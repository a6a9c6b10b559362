import { FEATURES } from '../../../src/cli/features.js';
import { stamp } from './stamp.js';
import { trial } from './trial.js';

FEATURES.push(stamp, trial);
