// Warnings of paths that lead elsewhere than the score's author, or plain LilyPond, would expect.
import { resolve } from 'node:path';
import { addSetting, type Diagnostic } from '../../system/diagnostics.js';
import { isFile, real, relativeTo, shown, statOf } from '../../system/disk/paths.js';
import { asLiteral } from '../../system/processes/quoting.js';
import type { Score } from '../invocation/score.js';
import { isLilyPondsInit } from '../log/read-log.js';
import { type Evidence, filesReported } from './evidence.js';
import { programsRunElsewhere } from './programs.js';
import { shadowedIncludes } from './shadowed-includes.js';

type SourceLine = Pick<Diagnostic, 'file' | 'line'>;

export function pathWarnings(evidence: Evidence): Diagnostic[] {
  const ofPaths = [
    ...lostPaths(evidence),
    ...pathsThroughLinks(evidence),
    ...otherFilesThanPlain(evidence),
    ...staleCopies(evidence),
    ...commandsOnOwnFiles(evidence),
  ];
  // A warning of a path in a command says more than one of the whole command.
  const isExplained = ({ file, line }: SourceLine): boolean =>
    ofPaths.some((each) => each.file === file && each.line === line);
  return [...ofPaths, ...programsInOtherFolder(evidence).filter((each) => !isExplained(each))];
}

/**
 * The reasons to run a score again in the folder where mkly started: it may have failed for want of that folder, or a
 * program that it asked lacked a file. They are worded to be shown after that retry. If there are none, there is none.
 */
export function warningsForRootFolder(evidence: Evidence): Diagnostic[] {
  const { score, failed } = evidence;
  const programs = programsInOtherFolder(evidence);
  if (!failed && programs.length === 0) return [];

  const lost = pathsOnlyInRootFolder(evidence);
  const ofPaths = failed ? [...lost, ...otherFilesThanPlain(evidence), ...staleCopies(evidence)] : lost;
  const causes = failed && ofPaths.length === 0 ? programs : ofPaths;
  const byMessage = new Map(causes.map((cause) => [cause.message, cause]));
  const outcome = failed ? 'and the score failed, so it' : 'so the score';
  return [...byMessage.values()].map((cause) => ({
    ...cause,
    message: `${cause.message}, ${outcome} was run again in ${shown(score.rootDir)}/`,
    hint: `To run it there at once, ${settingToRunIn(score.rootDir, score)}`,
  }));
}

function pathsOnlyInRootFolder(evidence: Evidence): Diagnostic[] {
  const { score, events, missing, run } = evidence;
  const lost = events
    .all('unresolved')
    .filter(([, folder, wasTaken]) => resolve(folder) === score.rootDir && wasTaken === '#f')
    .map(([name, , , file, line]) => ({ name, ...placeOf(evidence, name, file, line) }));
  const lostIncludes = missing
    .filter(({ name }) => isFile(resolve(score.rootDir, name)))
    .map(({ name, file, line }) => ({ name, ...placeOf(evidence, name, file, line) }));
  return [...lost, ...lostIncludes].map(({ name, ...place }) =>
    warning(place, `"${name}" leads nowhere from ${shown(run.invocation.workDir)}/`, ''),
  );
}

const warning = (place: SourceLine, message: string, hint: string): Diagnostic => ({
  severity: 'warning',
  ...place,
  message,
  hint,
  isCommon: true,
});

/** The given place, or else the first line that has the path. LilyPond knows no line for a path in a markup. */
function placeOf(
  { sources, input }: Evidence,
  path: string | RegExp,
  file?: string,
  line?: string | number,
): SourceLine {
  if (file && !isLilyPondsInit(file)) return { file, line: Number(line) };
  const user = sources().find((source) => source.lineOf(path));
  return { file: user?.file ?? input, line: user?.lineOf(path) ?? 1 };
}

function settingToRunIn(folder: string, { dir, rootDir }: Score): string {
  if (resolve(folder) === dir) return addSetting("workDir: '.'");
  // A sub-project may use these rules too, and '.' would then be its own folder.
  if (resolve(folder) === rootDir) return addSetting('workDir: process.cwd()');
  const setting = addSetting('workDir: (input) => dirname(input)');
  return `${setting}\nThat needs this line at the top: import { dirname } from 'node:path';`;
}

/** Warns of relative paths that do not resolve in the working folder, but do in another. */
function lostPaths(evidence: Evidence): Diagnostic[] {
  const { events, score, run } = evidence;
  const lastOfEachPath = new Map(events.all('unresolved').map((event) => [event[0], event]));
  // In the folder where mkly started, plain LilyPond would not find the file either, so a good run needs no warning.
  const isAsPlain = run.invocation.workDir === score.rootDir && !evidence.failed;
  const lost = [...lastOfEachPath.values()].filter(([, , wasTaken]) => wasTaken === '#t' || !isAsPlain);
  return lost.map(([path, folder, wasTaken, file, line]) => {
    const outcome = wasTaken === '#t' ? 'so it was taken from' : 'but it does from';
    const message = `"${path}" leads nowhere from ${shown(run.invocation.workDir)}/, where the score runs, ${outcome} ${shown(folder)}/`;
    return warning(placeOf(evidence, path, file, line), message, `To run it there, ${settingToRunIn(folder, score)}`);
  });
}

function pathsThroughLinks(evidence: Evidence): Diagnostic[] {
  const workDir = shown(evidence.run.invocation.workDir);
  return evidence.events.all('link').map(([path, meant]) => {
    const message = `"${path}" leads nowhere from ${workDir}/, which is a link, so ${shown(meant)} was taken`;
    const fix = `Write the path from the project's folder, and ${addSetting("workDir: '.'")}`;
    return warning(placeOf(evidence, path), message, fix);
  });
}

/** Warns of paths that resolve to another file than under plain LilyPond. */
function otherFilesThanPlain(evidence: Evidence): Diagnostic[] {
  const { events, score } = evidence;
  const asPlain = `For that one, ${settingToRunIn(score.rootDir, score)}`;
  const onSearchPath = `${asPlain}\nFor this one, put '.' first among the include folders.`;
  const reads = (found: string, plain: string): string =>
    `this reads ${shown(found)}, where plain LilyPond would read ${shown(plain)}`;

  // Under plain LilyPond, the score would write and read its own file too.
  const written = filesReported(evidence.run, 'wrote');
  const shadowed = shadowedIncludes(evidence).filter(({ found }) => !written.includes(found));
  // A file that was written during the run was made for it, and says nothing of the project's layout.
  const isNew = (file: string): boolean => isFile(file) && (statOf(file)?.mtimeMs ?? 0) >= evidence.run.began;
  const differing = events.all('differs').filter(([, , found]) => !written.includes(resolve(found)) && !isNew(found));

  const includes = shadowed.map(({ name, file, line, found, plain }) =>
    warning(placeOf(evidence, name, file, line), reads(found, plain), onSearchPath),
  );
  const others = differing.map(([path, how, found, plain, file, line]) => {
    const place = placeOf(evidence, path, file, line);
    if (plain) return warning(place, reads(found, plain), how === 'search' ? onSearchPath : asPlain);
    const message = `"${path}" leads to ${shown(found)}, where plain LilyPond would find nothing`;
    const keep = `To keep this, write the path as "${relativeTo(score.rootDir, found)}" too.`;
    return warning(place, message, `To run as plain LilyPond does, ${settingToRunIn(score.rootDir, score)}\n${keep}`);
  });
  return [...includes, ...others];
}

/** Warns if a score writes a file to include it, but reads an old copy that plain LilyPond left on the search path. */
function staleCopies(evidence: Evidence): Diagnostic[] {
  const { run, score } = evidence;
  const read = filesReported(run, 'read');
  return [...new Set(filesReported(run, 'wrote').map(real))].flatMap((written) => {
    const name = relativeTo(real(run.invocation.workDir), written);
    const copies = score.searchPath.map((folder) => real(resolve(folder, name)));
    const stale = copies.find((copy) => copy !== written && read.includes(copy));
    if (!stale) return [];
    const message = `this reads ${shown(stale)}, and not the ${shown(written)} that the score writes`;
    return warning(placeOf(evidence, name), message, `Delete the old file, or ${settingToRunIn(score.rootDir, score)}`);
  });
}

/** Warns if a score runs a command on its own output, which is still in the staging folder at that time. */
function commandsOnOwnFiles(evidence: Evidence): Diagnostic[] {
  return evidence.events.all('not-in-place').map(([path, file, line]) => {
    const message = `this command names ${path}, which is not in place until the score has ended`;
    const fix = 'Run the command from a rule in mkly-rules.ts, with this score among its targets.';
    return warning(placeOf(evidence, path, file, line), message, fix);
  });
}

/** `(system`, `(open-input-pipe` and the like */
const STARTS_PROGRAM = /\((ly:)?(system|spawn|open-[\w-]*pipe|pipeline|primitive-fork)/;

/** Warns of the programs whose answers may differ from those that plain LilyPond would get. */
function programsInOtherFolder(evidence: Evidence): Diagnostic[] {
  const { score, run } = evidence;
  const here = run.invocation.workDir;
  const message = `this starts a program in ${shown(here)}/, and not in ${shown(score.rootDir)}/ as plain LilyPond does`;
  const asPlain = `Its answer may differ. To run it as plain LilyPond does, ${settingToRunIn(score.rootDir, score)}`;
  const hint = `${asPlain}\nTo keep it where it is, set workDir to ${asLiteral(relativeTo(score.dir, here))}.`;
  const places = programsRunElsewhere(evidence).map(({ file, line }) => placeOf(evidence, STARTS_PROGRAM, file, line));
  const distinct = new Map(places.map((place) => [`${place.file}:${place.line}`, place]));
  return [...distinct.values()].map((place) => warning(place, message, hint));
}
