import type { Hooks } from '../../lilypond/index.js';
import forBinding from './for-binding.scm';

export const BINDING_HOOKS: Hooks = { name: 'books', files: [forBinding], isRequired: true };
