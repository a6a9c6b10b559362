// The one door to LilyPond: find an installation, engrave a score, and tell of a source.
export type { EngineFlags } from './engines/pool.js';
export { Engraver } from './engraver.js';
export { findLilyPond, oldestFor } from './installations/choice.js';
export { convertLy } from './installations/convert-ly.js';
export { type Installation, lookAhead, ownFilesOf } from './installations/installation.js';
export { needsTools, pathWithTools, toolFolderOf, withTool } from './installations/tools.js';
export {
  canCutExcerpts,
  compareVersions,
  isOutdated,
  isStable,
  opensNamesWithColons,
  seriesOf,
} from './installations/versions.js';
export { shellStepsOf } from './invocation/invocation.js';
export { forPdf, isNearDiskRoot, type Option, parseOptions, runsFor, valuesOf } from './invocation/lilypond-options.js';
export { entryOf, type Passage, type Place, type Score } from './invocation/score.js';
export { isLilyPondsOwn } from './log/read-log.js';
export { filesReadBy } from './parse-only.js';
export { Catalogue, isTooWideToSearch } from './sources/catalogue.js';
export { type FoundScores, findScores, type Likelihood, printingAlong } from './sources/find-scores.js';
export { type IncludeSearch, type LostInclude, searchForIncludes } from './sources/include-search.js';
export { type Entry, Library } from './sources/library.js';
export { Source } from './sources/source.js';
export { scan } from './sources/tokens.js';
export { whyNotOurs } from './sources/upgradable.js';
export type { StagedFile } from './verdict/engraved-files.js';
export type { Excerpt } from './verdict/excerpt.js';
export type { Verdict } from './verdict/verdict.js';
