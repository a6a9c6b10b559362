import type { Feature } from '../core/feature.js';
import { audio } from '../features/audio/feature.js';
import { book } from '../features/book/feature.js';
import { booklet } from '../features/booklet/feature.js';
import { completion } from '../features/completion/feature.js';
import { diff } from '../features/diff/feature.js';
import { excerpt } from '../features/excerpt/feature.js';
import { init } from '../features/init/feature.js';
import { preview } from '../features/preview/feature.js';
import { transpose } from '../features/transpose/feature.js';
import { upgrade } from '../features/upgrade/feature.js';
import { watch } from '../features/watch/feature.js';

/** Their order is that of their modes, of their rows in --help, and of their endings in an output's name. */
export const FEATURES: readonly Feature[] = [
  init,
  upgrade,
  completion,
  transpose,
  book,
  booklet,
  audio,
  diff,
  preview,
  excerpt,
  watch,
];
