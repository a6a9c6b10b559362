// Takes apart the names that LilyPond gives its files.

/** `song-1-page2.png` is page 2 of the \book `song-1`. */
export interface FileName {
  /** The path without all that follows here. It may still end in a number. */
  basePath: string;
  /** Pages or MIDI; a page cut by -dcrop or -dpreview; a clip of -dclip-systems; or a list of systems for lilypond-book. */
  kind: 'pages' | 'crop' | 'clip' | 'list';
  /** With its dot, in small letters. */
  extension: string;
}

/** The first that matches counts. */
const ENDINGS: [FileName['kind'], RegExp][] = [
  ['list', /-systems\.(tex|texi|count)$/],
  ['clip', /-from-[-\d.]+-to-[-\d.]+-clip(-\d+)?\.(pdf|png|svg|e?ps)$/],
  ['crop', /(-page\d+)?\.(cropped|preview)\.(pdf|png|svg|e?ps)$/i],
  ['pages', /-page\d+\.png$/i],
  ['pages', /\.(pdf|midi?|png|svg|e?ps)$/i],
];

/** Nothing, if LilyPond writes no such file. */
export function parseFileName(path: string): FileName | undefined {
  const [kind, ending] = ENDINGS.find(([, each]) => each.test(path)) ?? [];
  if (!kind || !ending) return undefined;
  return { basePath: path.replace(ending, ''), kind, extension: path.slice(path.lastIndexOf('.')).toLowerCase() };
}

/** `song-2` gives `song` and 2. LilyPond numbers a score's later \books so, and also SVG pages and single systems. */
export function splitNumber(basePath: string): { base: string; number: number } | undefined {
  const [, base, number] = /^(.*)-(\d+)$/s.exec(basePath) ?? [];
  return base === undefined ? undefined : { base, number: Number(number) };
}
