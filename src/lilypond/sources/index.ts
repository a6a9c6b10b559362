// Reads a project's sources without LilyPond. The results are heuristic, since Scheme is not evaluated.
export { Catalogue } from './catalogue.js';
export { type FoundScores, findScores, type Likelihood, printingAlong } from './find-scores.js';
export { foundIncludeWarning } from './found-include.js';
export { type IncludeSearch, type LostInclude, searchForIncludes } from './include-search.js';
export { type Entry, Library } from './library.js';
export { Source } from './source.js';
export { scan } from './tokens.js';
export { whyNotOurs } from './upgradable.js';
