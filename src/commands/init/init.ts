import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { diskProblem } from '../../build/outputs/disk-problems.js';
import { lilyPondOf } from '../../plan/which-lilypond.js';
import { isRulesFile, Workspace } from '../../rules/workspace.js';
import { isTooWideToSearch } from '../../system/disk/home.js';
import { bytesOf, isLy } from '../../system/disk/paths.js';
import { codeOf, count, some, UserError } from '../../system/wording/errors.js';
import type { Request } from '../request/arguments.js';
import { rulesText } from './rules-text.js';
import { IGNORED, starterFiles } from './starter.js';
import { type Survey, survey } from './survey.js';

/** Starts a project in a folder without scores, or writes rules for the scores that are there. */
export async function init({ choices, words, flags }: Request): Promise<string> {
  if (words.length > 0) throw new UserError('--init takes no folder or target.\nRun it inside the folder.');
  const { root } = choices;
  if (isTooWideToSearch(root))
    throw new UserError('this folder is too wide for a project.\nRun "mkly --init" in a folder of its own.');
  const workspace = new Workspace(choices);
  const rules = workspace.files.names(root).find(isRulesFile);
  if (rules) return `${rules} is already here, and was left as it is.`;
  const project = await workspace.project(root);
  const write = (files: Record<string, string>): string[] =>
    Object.entries(files).map(([name, text]) =>
      flags.dryRun ? `It would write ${name}.` : writeNew(root, name, text),
    );
  const next = flags.dryRun ? [] : ['Now run "mkly".'];

  if (!workspace.catalogueOf(root).paths().some(isLy)) {
    const lilypond = await lilyPondOf(project).catch(() => undefined);
    return [...write(starterFiles(lilypond?.version ?? '2.24.0')), ...offerToIgnore(root), ...next].join('\n');
  }
  const found = await survey(workspace, project);
  return [...describe(found), ...write({ 'mkly-rules.ts': rulesText(found) }), ...offerToIgnore(root), ...next].join(
    '\n',
  );
}

function writeNew(dir: string, name: string, text: string): string {
  try {
    writeFileSync(join(dir, name), text, { flag: 'wx' });
    return `Wrote ${name}`;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return `Kept your ${name}`;
    const { message, hint = '' } = diskProblem(error);
    throw new UserError(`${message}.\n${hint}`);
  }
}

function describe({ scores, doubtful, needsAll, leftOut, choices }: Survey): string[] {
  const reasons = [...new Set(leftOut.values())];
  const omissions = reasons.map((reason) => {
    const files = [...leftOut.keys()].filter((file) => leftOut.get(file) === reason);
    return `Left out, as ${reason}: ${some(files, 5)}`;
  });
  return [
    `Found ${count(scores.length, 'score')}${scores.length > 0 ? `: ${some(scores, 5)}` : '.'}`,
    ...(doubtful.length > 0
      ? [`Perhaps scores, which ${needsAll ? 'you can add to "all"' : 'a build will try'}: ${some(doubtful, 5)}`]
      : []),
    ...omissions,
    ...choices,
  ];
}

function offerToIgnore(dir: string): string[] {
  const lines = String(bytesOf(join(dir, '.gitignore'))).split(/\r?\n/);
  const lacking = IGNORED.filter((line) => !lines.includes(line));
  return lacking.length > 0
    ? ['To keep what is built out of Git, add these lines to .gitignore:', ...lacking.map((line) => `  ${line}`)]
    : [];
}
