// Finds the LilyPonds on this machine, their versions and their tools.
export { findLilyPond, oldestFor } from './choice.js';
export { convertLy } from './convert-ly.js';
export { type Installation, lookAhead, ownFilesOf } from './installation.js';
export { locateProgram } from './places.js';
export { needsTools, pathWithTools, toolFolderOf, withTool } from './tools.js';
export { compareVersions, isOutdated, isStable, opensNamesWithColons, seriesOf } from './versions.js';
