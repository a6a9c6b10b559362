// Engraves a score. This is apart from index.ts so that a dry run loads no engine and no Scheme.

export { Engraver } from './engraver.js';
export { filesReadBy } from './parse-only.js';
export { SHARED_FILES } from './scheme/hooks.js';
export { isNoScore } from './verdict/verdict.js';
