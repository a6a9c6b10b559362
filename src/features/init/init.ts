import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lilyPondOf } from '../../core/plan/which-lilypond.js';
import { diskProblem } from '../../core/publish/disk-problems.js';
import { complain } from '../../core/report/terminal.js';
import type { Request } from '../../core/request.js';
import { isRulesFile, Workspace } from '../../core/rules/workspace.js';
import { isTooWideToSearch } from '../../system/disk/home.js';
import { bytesOf, isLy } from '../../system/disk/paths.js';
import { codeOf, count, some, UserError } from '../../system/wording/errors.js';
import { rulesText } from './rules-text.js';
import { IGNORED, starterFiles } from './starter.js';
import { type Survey, survey } from './survey.js';

/** What `--init` did, or would do in a dry run. */
interface Outcome {
  written: string[];
  /** For people to read. */
  lines: string[];
}

/** Starts a project in a folder without scores, or writes rules for the scores that are there. Returns the answer. */
export async function init(request: Request): Promise<string> {
  const { written, lines } = await setUp(request);
  if (!request.flags.json) return lines.join('\n');
  if (!request.flags.quiet) complain(lines.join('\n'));
  return JSON.stringify({ ok: true, jobs: [], written });
}

async function setUp({ choices, words, flags }: Request): Promise<Outcome> {
  if (words.length > 0) throw new UserError('--init takes no folder or target.', 'Run it inside the folder.');
  const { root } = choices;
  if (isTooWideToSearch(root))
    throw new UserError('this folder is too wide for a project.', 'Run "mkly --init" in a folder of its own.');
  const workspace = new Workspace(choices);
  const rules = workspace.files.names(root).find(isRulesFile);
  if (rules) return { written: [], lines: [`${rules} is already here, and was left as it is.`] };

  const { files, findings } = await filesFor(workspace, root);
  const written = [];
  const lines = [...findings];
  for (const [name, text] of Object.entries(files)) {
    const isNew = flags.dryRun ? !existsSync(join(root, name)) : writeNew(root, name, text);
    if (isNew) written.push(name);
    if (flags.dryRun) lines.push(isNew ? `It would write ${name}.` : `It would keep your ${name}.`);
    else lines.push(isNew ? `Wrote ${name}` : `Kept your ${name}`);
  }
  return { written, lines: [...lines, ...offerToIgnore(root), ...(flags.dryRun ? [] : ['Now run "mkly".'])] };
}

/** The files to write, by name, and what was found out about the scores. */
async function filesFor(
  workspace: Workspace,
  root: string,
): Promise<{ files: Record<string, string>; findings: string[] }> {
  const project = await workspace.project(root);
  if (!workspace.catalogueOf(root).paths().some(isLy)) {
    const lilypond = await lilyPondOf(project).catch(() => undefined);
    return { files: starterFiles(lilypond?.version ?? '2.24.0'), findings: [] };
  }
  const found = await survey(workspace, project);
  return { files: { 'mkly-rules.ts': rulesText(found) }, findings: describe(found) };
}

/** Returns false if a file of that name is there. */
function writeNew(dir: string, name: string, text: string): boolean {
  try {
    writeFileSync(join(dir, name), text, { flag: 'wx' });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    const { message, hint = '' } = diskProblem(error);
    throw new UserError(`${message}.`, hint);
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
