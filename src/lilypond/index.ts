// Describes a score. engraving.ts, installations/ and sources/ are the other entry points.

export type { EngineName } from './engines/engine-choice.js';
export { shellStepsOf } from './invocation/invocation.js';
export {
  forPdf,
  givesNoPdf,
  isFormat,
  isNearDiskRoot,
  type Option,
  parseOptions,
  runsFor,
  valuesOf,
} from './invocation/lilypond-options.js';
export { ANY_PAPER, COMMON_PAPER, isPaperName } from './invocation/paper-names.js';
export { entryOf, type Score, type SourcePosition } from './invocation/score.js';
export type { MatchPhrase } from './log/phrases.js';
export { isLilyPondsOwn } from './log/read-log.js';
export type { Events } from './scheme/events.js';
export type { Hooks } from './scheme/hooks.js';
export { toScheme } from './scheme/to-scheme.js';
export type { StagedFile } from './verdict/engraved-files.js';
export { asksProgram } from './verdict/programs.js';
export type { Verdict } from './verdict/verdict.js';
