// Advises --upgrade only where convert-ly would change something that LilyPond's first error may come from.

import { type Diagnostic, isError } from '../../system/diagnostics.js';
import { real, shown } from '../../system/disk/paths.js';
import { convertLy } from '../installations/convert-ly.js';
import { isOutdated } from '../installations/versions.js';
import type { Source } from '../sources/source.js';
import { whyNotOurs } from '../sources/upgradable.js';
import type { Evidence } from './evidence.js';
import { unknownNameIn } from './unknown-commands.js';
import { upgradeCommand } from './version-and-encoding.js';

/** A hint is not worth a longer wait. */
const TIMEOUT_MS = 20_000;

interface Conversion {
  before: string;
  after: string;
  /** What convert-ly says that it cannot do. */
  byHand: string;
}

export async function adviceToUpgrade(evidence: Evidence): Promise<string | undefined> {
  const { score, sources, diagnostics, matchPhrase } = evidence;
  const { dir, lilypond } = score;
  const ours = sources().filter(({ file }) => !whyNotOurs(dir, file, [dir]));
  const old = ours.filter(({ version }) => version && lilypond.version && isOutdated(version, lilypond.version));
  const [firstOld] = old;
  if (!firstOld) return undefined;

  const error = diagnostics.find(isError);
  const blamed = sources().find(({ file }) => file === real(error?.file ?? ''));
  // An error in Scheme, or one with no place in the score, can come from any line of any file.
  const isLocal = error && blamed && !matchPhrase('scheme', error.message);
  const suspects = ours.filter((source) => !isLocal || source === blamed);
  for (const outdated of old) {
    // An include with no \version is converted with the first outdated source, which is usually its score.
    const group = suspects.filter((source) => source === outdated || (!source.version && outdated === firstOld));
    const conversion = group.length > 0 ? await convert(group, outdated.version ?? '', evidence) : undefined;
    if (conversion && couldMatter(conversion, error, isLocal ? blamed : undefined, evidence)) {
      const command = upgradeCommand(evidence);
      return `${shown(outdated.file)} is written for LilyPond ${outdated.version}. If the cause is its old syntax, run: ${command}`;
    }
  }
  return undefined;
}

/** Comments are left out, since a change in them cannot matter. */
async function convert(sources: Source[], from: string, { score }: Evidence): Promise<Conversion | undefined> {
  const before = sources.map(({ text }) => text.replace(/\r\n?/g, '\n')).join('\n');
  try {
    const abort = AbortSignal.timeout(TIMEOUT_MS);
    const { text, byHand } = await convertLy(score.lilypond, { text: before, from, name: '' }, abort);
    return { before, after: text, byHand };
  } catch {
    return undefined;
  }
}

/** Whether the conversion touches what the error is about: its unknown name, else its line, else anything at all. */
function couldMatter(
  conversion: Conversion,
  error: Diagnostic | undefined,
  blamed: Source | undefined,
  evidence: Evidence,
): boolean {
  const { before, after, byHand } = conversion;
  const name = error && unknownNameIn(error, evidence);
  if (name) return removes(conversion, namesIn, name) || leavesByHand(conversion, name);
  if (!blamed || !error?.line) return after !== before || byHand !== '';

  // The parser may notice a mistake only on the next line.
  const above = linesIn(before).slice(0, error.line - 1);
  const previousLine = above.findLast(Boolean) ?? '';
  const errorLine = linesIn(before)[error.line - 1] ?? '';
  const lines = [previousLine, errorLine].filter(Boolean);
  return lines.some(
    (line) => removes(conversion, linesIn, line) || namesIn(line).some((each) => leavesByHand(conversion, each)),
  );
}

const linesIn = (text: string): string[] => text.split('\n').map((line) => line.trim());
/** The LilyPond and Scheme names in a text, such as `tuplet`, `ly:grob-set-property!` or `string->symbol`. */
const namesIn = (text: string): string[] => text.match(/\p{L}+(?:[-_:>]+\p{L}+)*[!?]?/gu) ?? [];

/** Whether a line or a name occurs less often after the conversion. */
function removes({ before, after }: Conversion, split: (text: string) => string[], wanted: string): boolean {
  const countIn = (text: string): number => split(text).filter((each) => each === wanted).length;
  return countIn(after) < countIn(before);
}

/** Shorter names are notes, or words that convert-ly's own sentences have. */
const SHORTEST_DISTINCTIVE_NAME = 5;

/** Whether convert-ly mentions a name among the changes that must be made by hand. */
const leavesByHand = ({ byHand }: Conversion, name: string): boolean =>
  name.length >= SHORTEST_DISTINCTIVE_NAME && namesIn(byHand).includes(name);
