// Checks that the imports in src/ run only down the layers. Biome checks that there is no cycle.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

/**
 * The parts of a folder, from the top down. One part may import another only if a line has it further left.
 * So a feature that imports no other needs no line. `*` stands for the files that lie directly in the folder.
 */
const LAYERS = [
  ['', 'main.ts > cli/features.ts > features > cli > core > music > lilypond > system'],
  ['features/', 'preview > excerpt > watch'],
  ['core/', '* > report > run > publish > plan > rules'],
  ['lilypond/', '* > verdict > engines > invocation > scheme, sources > log > installations'],
  ['system/', '* > processes > disk > wording > memoize.ts'],
];

/** These folders import nothing from outside but what is listed. */
const IMPORTS_ONLY = {
  'features/preview/browser/': ['features/preview/protocol.ts', 'music/'],
  'music/': [],
};

/** From outside, these folders are imported only through the listed files. */
const ENTRY_POINTS = {
  'lilypond/': ['index.ts', 'engraving.ts', 'installations/index.ts', 'sources/index.ts'],
};

/** Any file may import these. */
const FOR_ALL = ['api.ts', '../package.json'];

/** Any file of the core may import these, and the types of any other. */
const FOR_ALL_OF_CORE = ['core/feature.ts', 'core/extension.ts', 'core/request.ts'];

/** Why an import is forbidden, if it is. Its paths are from src/. */
function faultOf({ from, to, isOfTypes }) {
  if (FOR_ALL.includes(to)) return undefined;
  const isWithinCore = from.startsWith('core/') && to.startsWith('core/');
  if (isWithinCore && (isOfTypes || FOR_ALL_OF_CORE.includes(to))) return undefined;
  return faultInOrder(from, to) ?? faultInLeaving(from, to) ?? faultInEntering(from, to);
}

function faultInOrder(from, to) {
  for (const [folder] of LAYERS) {
    if (!from.startsWith(folder) || !to.startsWith(folder)) continue;
    const lines = LAYERS.filter(([each]) => each === folder).map(([, line]) => ranksIn(line));
    const [importer, imported] = [from, to].map((file) => partOf(file.slice(folder.length), lines));
    const isAllowed = importer === imported || lines.some((ranks) => ranks.get(importer) < ranks.get(imported));
    if (!isAllowed) return `${folder}${importer} may not import ${folder}${imported}`;
  }
  return undefined;
}

/** Each part that a line names, with its place from the left. */
function ranksIn(line) {
  return new Map(line.split(' > ').flatMap((parts, rank) => parts.split(', ').map((part) => [part, rank])));
}

function partOf(file, lines) {
  if (lines.some((ranks) => ranks.has(file))) return file;
  return file.includes('/') ? file.split('/')[0] : '*';
}

function faultInLeaving(from, to) {
  for (const [folder, allowed] of Object.entries(IMPORTS_ONLY)) {
    if (!from.startsWith(folder) || [folder, ...allowed].some((path) => to.startsWith(path))) continue;
    return `${folder} may import only ${['its own files', ...allowed].join(', ')}`;
  }
  return undefined;
}

function faultInEntering(from, to) {
  for (const [folder, entries] of Object.entries(ENTRY_POINTS)) {
    if (from.startsWith(folder) || !to.startsWith(folder) || entries.includes(to.slice(folder.length))) continue;
    return `${folder} is imported only through ${entries.join(', ')}`;
  }
  return undefined;
}

const STATEMENT = /^(?:import|export) (?<type>type )?(?:[\w\s{},*$]+ from )?'(?<path>\.[^']*)'/gm;
const CALL = /(?<type>typeof )?\b(?:import|require)\(\s*['`](?<path>\.[^'`]*)['`]/g;

/** The imports of mkly's own files in a file. */
function importsOf(from) {
  const text = readFileSync(`src/${from}`, 'utf8');
  return [...text.matchAll(STATEMENT), ...text.matchAll(CALL)].map(({ groups, index }) => ({
    from,
    to: posix.join(posix.dirname(from), groups.path).replace(/(\.d)?\.[jt]s$/, '.ts'),
    isOfTypes: Boolean(groups.type),
    line: text.slice(0, index).split('\n').length,
  }));
}

const files = readdirSync('src', { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'));

for (const each of files.sort().flatMap(importsOf)) {
  const fault = faultOf(each);
  if (!fault) continue;
  console.error(`src/${each.from}:${each.line}: imports ${each.to}, but ${fault}.`);
  process.exitCode = 1;
}
if (process.exitCode) console.error('The layers are listed in bin/scripts/check-layers.mjs.');
