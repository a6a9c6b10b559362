import { basename, resolve } from 'node:path';
import type { Option } from '../../api.js';
import { parseArguments } from '../../cli/arguments.js';
import { flagsOf } from '../../cli/flags.js';
import type { Feature, Flag } from '../../core/feature.js';
import { type Target, targetsOf } from '../../core/plan/available-targets.js';
import { buildsFoundScores } from '../../core/plan/default-all.js';
import { groupsOf } from '../../core/plan/folder-switches.js';
import type { Request } from '../../core/request.js';
import { isModule, Workspace } from '../../core/rules/workspace.js';
import { entriesOf, isPassedOver } from '../../system/disk/listing.js';
import { isFolder, isLy } from '../../system/disk/paths.js';
import { quoteFor, splitWords } from '../../system/processes/quoting.js';
import { SCRIPTS } from './shell-scripts.js';

const PAPERS = ['a3', 'a4', 'a5', 'b4', 'b5', 'letter', 'legal', 'tabloid'];

/** The shell's script or, when that script calls with a line, the ways to complete it. */
export async function completion(shell: keyof typeof SCRIPTS, { rest, choices }: Request): Promise<string> {
  const [given, replaced = ''] = rest;
  const line = shell === 'powershell' ? process.env.MKLY_LINE?.replaceAll('\\', '/').replaceAll('`', '\\') : given;
  if (line === undefined) return SCRIPTS[shell];
  const { words, inQuotes } = splitWords(line);
  const typed = words.at(-1) ?? '';
  const all = await candidates(words.slice(1, -1), typed, choices.features);
  const fitting = new Map(
    all.filter(({ name }) => name.startsWith(typed) && !/[\n\t]/.test(name)).map((each) => [each.name, each]),
  );
  const lines = [...fitting.values()].map(({ name, description }) => {
    const described = description && `\t${description.replace(/\s+/g, ' ')}`;
    if (shell === 'powershell') return forPowerShell(name, description);
    if (shell === 'fish') return name + described;
    if (shell === 'zsh') return name.replace(/[\\:]/g, '\\$&') + described;
    return forBash(name, { typed, replaced, inQuotes });
  });
  return lines.join('\n');
}

/** Bash replaces only the end of the word, after the last `=`, `:` or open quote. It adds no quoting itself. */
function forBash(name: string, word: { typed: string; replaced: string; inQuotes: boolean }): string {
  const { typed, replaced, inQuotes } = word;
  const unquoted = inQuotes ? replaced : splitWords(replaced).words.join('');
  const ending = name.slice(typed.length - unquoted.length);
  return inQuotes ? ending : ending.replace(/[^\w./,=+@%\P{ASCII}-]/gu, '\\$&');
}

/** The text to insert, the label and the tooltip, as JSON. It is ASCII, since PowerShell may not read UTF-8. */
function forPowerShell(name: string, description: string): string {
  const text = /^[\p{L}\d_./=:-]+$/u.test(name) ? name : quoteFor('powershell', name);
  const escaped = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify([text, name, description || name]).replace(/[^ -~]/g, escaped);
}

const plainly = (names: readonly string[]): Target[] => names.map((name) => ({ name, description: '' }));

async function candidates(before: string[], typed: string, features: readonly Feature[]): Promise<Target[]> {
  if (before.includes('--')) return [];
  const flags = flagsOf(features);
  const [, attached = ''] = /^(--[\w-]+=)/.exec(typed) ?? [];
  // A flag's value comes after `=`, or as the next word.
  const flagName = attached ? attached.slice(0, -1) : (before.at(-1) ?? '');
  const flag = flags.find(({ option: { short, long, required } }) => required && [short, long].includes(flagName));
  if (flag) return plainly(valuesOfFlag(flag, typed.slice(attached.length)).map((value) => attached + value));
  if (typed.startsWith('-'))
    return flags.map(({ option: { long = '', description } }) => ({ name: long, description }));
  const folders = plainly(paths('.', typed, () => false).filter((name) => !isPassedOver(basename(name))));
  // Broken rules must not break the shell.
  return [
    ...folders,
    ...(await projectCandidates(before, typed, features).catch(() => plainly(paths('.', typed, isLy)))),
  ];
}

function valuesOfFlag({ option, values, takesList }: Flag, typed: string): readonly string[] {
  if (values && takesList) return values.map((value) => typed.replace(/[^,]*$/, '') + value);
  return values ?? option.argChoices ?? paths('.', typed, option.long === '--load' ? isModule : () => false);
}

async function projectCandidates(before: string[], typed: string, features: readonly Feature[]): Promise<Target[]> {
  const command = parseArguments(before, features);
  if (command.kind === 'print') return [];
  const { request } = command;
  const workspace = new Workspace({ ...request.choices, creates: false });
  const found: Target[] = [];
  for (const project of (await groupsOf(workspace, request.choices.root, request.words)).at(-1)?.projects ?? []) {
    const targets = await targetsOf(workspace, project);
    if (await buildsFoundScores(workspace, project)) targets.push({ name: 'all', description: 'every score' });
    found.push(...plainly(paths(project.dir, typed, isLy).filter((name) => !isPassedOver(basename(name)))));
    found.push(...targets.filter(({ name }) => !name.includes('/') || !(isLy(name) || name.endsWith('/'))));
    found.push(...Object.entries(project.declared).flatMap(([name, option]) => optionCandidates(name, option, typed)));
  }
  return found;
}

function optionCandidates(name: string, { description = '', choices, each }: Option, typed: string): Target[] {
  if (!typed.startsWith(`${name}=`)) return [{ name: `${name}=`, description }];
  const takesSeveral = each || name === 'format';
  const start = takesSeveral && typed.includes(',') ? typed.replace(/[^,]*$/, '') : `${name}=`;
  return plainly((choices ?? (name === 'paper' ? PAPERS : [])).map((choice) => start + choice));
}

/** The folders and the wanted files in the folder that has been typed so far. */
function paths(base: string, typed: string, isWanted: (name: string) => boolean): string[] {
  const folder = typed.replace(/[^/]*$/, '');
  return entriesOf(resolve(base, folder)).flatMap(({ name }) => {
    if (name.startsWith('.')) return [];
    return isFolder(resolve(base, folder, name)) ? [`${folder}${name}/`] : isWanted(name) ? [folder + name] : [];
  });
}
