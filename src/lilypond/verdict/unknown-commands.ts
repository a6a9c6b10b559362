import { basename, join } from 'node:path';
import type { Diagnostic } from '../../system/diagnostics.js';
import { entriesOf } from '../../system/disk/listing.js';
import { real, relativeTo, shown } from '../../system/disk/paths.js';
import { closest, some } from '../../system/wording/errors.js';
import { convertLy } from '../installations/convert-ly.js';
import { ownFilesOf } from '../installations/installation.js';
import { PROBABLY } from '../sources/outline.js';
import type { Evidence } from './evidence.js';
import { UNBOUND_VARIABLE } from './unexplained-failures.js';

/** The words that LilyPond's parser knows without any definition. */
const KEYWORDS = `accepts addlyrics alias alternative book bookpart change chordmode chords consists context default
  drummode drums figuremode figures header include layout lyricmode lyrics lyricsto markup markuplist midi new notemode
  override paper remove repeat rest revert score set tempo unset version with`.split(/\s+/);

/** Renamed commands are looked up from this version on. Older names are no longer in use. */
const OLDEST_VERSION = '2.12.0';
/** A hint is not worth a longer wait for convert-ly. */
const TIMEOUT_MS = 5000;

/** The edit distance within which a command counts as a typo. A longer name may have more wrong letters. */
const typoDistanceFor = (command: string): number => (command.length > 5 ? 2 : 1.5);

/** The command, note or Scheme variable that an error says is unknown. */
export function unknownNameIn({ message, detail = '' }: Diagnostic, { matchPhrase }: Evidence): string | undefined {
  const [name] = matchPhrase('unknownCommand', message) ?? matchPhrase('noNote', message) ?? [];
  return name ?? UNBOUND_VARIABLE.exec(detail)?.[1];
}

/**
 * Returns a function that gives the hint for an unknown command, if there is a sure one. convert-ly runs once for all.
 */
export async function unknownCommandHints(
  evidence: Evidence,
): Promise<(command: string, at: Diagnostic) => string | undefined> {
  const { diagnostics, matchPhrase, events, score } = evidence;
  const unknown = [...new Set(diagnostics.flatMap(({ message }) => matchPhrase('unknownCommand', message) ?? []))];
  if (unknown.length === 0) return () => undefined;
  const known = [...events.all('commands').flat(), ...KEYWORDS].filter((name) => /^[\p{L}_-]+$/u.test(name));
  const [renamed, lilypondFolder] = await Promise.all([
    newNamesOf(unknown, evidence),
    ownFilesOf(score.lilypond.program),
  ]);
  return (command, at) => {
    const newName = renamed.get(command) ?? '';
    if (known.includes(newName) && newName !== command) return `This LilyPond calls it \\${newName}.`;
    if (known.includes(command)) return whyTooEarly(command, at, evidence);
    const near = closest(command, known, typoDistanceFor(command));
    const typoHint = near && `Did you mean \\${near}?`;
    // A typo for one of the score's own variables is more likely than a missing include.
    const isNearOwnVariable = evidence.sources().some(({ defines }) => defines().has(near ?? ''));
    return isNearOwnVariable ? typoHint : (whereDefined(command, lilypondFolder, evidence) ?? typoHint);
  };
}

/** What convert-ly turns each command into. It is given a text with one command on each line. */
async function newNamesOf(commands: string[], { score }: Evidence): Promise<Map<string, string | undefined>> {
  const text = commands.map((command) => `\\${command} \n`).join('');
  const input = { text, from: OLDEST_VERSION, name: '' };
  const converted = await convertLy(score.lilypond, input, AbortSignal.timeout(TIMEOUT_MS)).catch(() => undefined);
  const lines = converted?.text.split('\n') ?? [];
  if (lines.length !== commands.length + 1) return new Map();
  return new Map(commands.map((command, index) => [command, /^\\(\S+) *$/.exec(lines[index] ?? '')?.[1]]));
}

/** The hint for a command that the score defines, but uses before the definition takes effect. */
function whyTooEarly(command: string, { file = '', line = 0 }: Diagnostic, { sources }: Evidence): string | undefined {
  const source = sources().find((each) => each.file === real(file));
  const definer = sources().find(({ defines }) => defines().has(command));
  if (!source || !definer) return undefined;
  const before = source.text.split('\n').slice(0, line).join('\n');
  const use = before.lastIndexOf(`\\${command}`);
  const tokens = source.tokens.filter(({ index }) => index <= use);
  const lastDefined = tokens[tokens.findLastIndex(({ kind }) => kind === 'equals') - 1];
  // LilyPond reads one token ahead before it ends a definition.
  const directlyFollowsDefinition = lastDefined?.text === command && tokens.at(-1)?.index === use;
  if (directlyFollowsDefinition) {
    return `LilyPond looks at this before it has finished the definition. Put it in braces, as in { \\${command} }, or in a \\score.`;
  }
  const isLater = definer !== source || !new RegExp(`(^|\\s)${command}\\s*=`).test(before);
  return isLater ? `\\${command} is defined only later. Move its definition above this line.` : undefined;
}

/** The hint to include the file that defines a command. Files that print are other scores, and are not suggested. */
function whereDefined(
  command: string,
  lilypondFolder: string,
  { score, input, sources }: Evidence,
): string | undefined {
  const { catalogue } = score;
  const { library } = catalogue;
  const isUnread = (file: string): boolean => !sources().some((each) => each.file === real(file));
  const ours = catalogue
    .definersOf(command)
    .filter((file) => isUnread(file) && library.source(file).outline().prints < PROBABLY);
  const theirs = entriesOf(lilypondFolder)
    .map(({ name }) => join(lilypondFolder, name))
    .filter((file) => !/init\.ly$/.test(file) && library.source(file).lineOf(new RegExp(`^${command}\\s*=`, 'm')));
  const [first] = ours;
  if (ours.length > 1) return `\\${command} is defined in ${some(ours.map(shown), 3)}. Include the one that you mean.`;
  if (first)
    return `\\${command} is defined in ${shown(first)}. Add: \\include "${relativeTo(join(input, '..'), first)}"`;
  const name = theirs.length === 1 && basename(theirs[0] ?? '');
  return name ? `\\${command} is defined in LilyPond's ${name}. Add: \\include "${name}"` : undefined;
}
