import { basename, resolve } from 'node:path';
import { entriesOf, isPassedOver } from '../disk/folder-cache.js';
import { isFolder, isLy } from '../disk/paths.js';
import { type Target, targetsOf } from '../plan/available-targets.js';
import { groupsOf } from '../plan/folder-switches.js';
import { quoteFor } from '../processes/quoting.js';
import { isModule, Workspace } from '../rules/workspace.js';
import { describeFlags, parseArguments } from './arguments.js';

// Each script only hands mkly the line up to the cursor, so a saved script never goes out of date.
const SCRIPTS = {
  bash: `_mkly() {
  local IFS=$'\\n' reply
  COMPREPLY=()
  while read -r reply; do COMPREPLY+=("$reply"); done < <("\${1/#\\~/$HOME}" --completion bash -- "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
  case "\${COMPREPLY[0]}" in *[/=]) compopt -o nospace 2>/dev/null ;; esac
}
complete -F _mkly mkly`,
  zsh: `#compdef mkly
_mkly() {
  local reply
  local -a open closed
  for reply in \${(f)"$(\${(Q)~words[1]} --completion zsh -- "\${words[1,CURRENT-1]} $QIPREFIX$PREFIX" 2>/dev/null)"}; do
    if [[ \${reply%%$'\\t'*} == *[/=] ]]; then open+=(\${reply/$'\\t'/:}); else closed+=(\${reply/$'\\t'/:}); fi
  done
  _describe mkly closed -- open -S ''
}
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _mkly; else compdef _mkly mkly; fi`,
  fish: `function __mkly
    set -l words (commandline -opc)
    $words[1] --completion fish -- (commandline -cp | string collect) 2>/dev/null
end
complete -c mkly -f -a '(__mkly)'`,
  // The line goes in a variable, which npm's script cannot damage.
  powershell: `Register-ArgumentCompleter -Native -CommandName mkly -ScriptBlock {
  param($word, $command, $cursor)
  $length = $cursor - $command.Extent.StartOffset
  $env:MKLY_LINE = $command.Extent.Text.PadRight($length).Substring(0, $length)
  $replies = & $command.GetCommandName() --completion powershell 2>$null
  Remove-Item Env:MKLY_LINE
  foreach ($reply in $replies) {
    $text, $name, $tip = ConvertFrom-Json $reply | ForEach-Object { $_ }
    [System.Management.Automation.CompletionResult]::new($text, $name, 'ParameterValue', $tip)
  }
}`,
};

const PAPERS = ['a3', 'a4', 'a5', 'b4', 'b5', 'letter', 'legal', 'tabloid'];

/** The shell's script or, when that script calls with a line, the ways to complete it. */
export async function completion(shell: keyof typeof SCRIPTS, [given, replaced = '']: string[]): Promise<string> {
  const line = shell === 'powershell' ? process.env.MKLY_LINE?.replaceAll('\\', '/').replaceAll('`', '\\') : given;
  if (line === undefined) return SCRIPTS[shell];
  const { words, inQuotes } = split(line);
  const typed = words.at(-1) ?? '';
  const all = await candidates(words.slice(1, -1), typed);
  const fitting = new Map(
    all.filter(({ name }) => name.startsWith(typed) && !/[\n\t]/.test(name)).map((each) => [each.name, each]),
  );
  const lines = [...fitting.values()].map(({ name, description }) => {
    const described = description && `\t${description.replace(/\s+/g, ' ')}`;
    if (shell === 'powershell') return forPowerShell(name, description);
    if (shell === 'fish') return name + described;
    if (shell === 'zsh') return name.replace(/[\\:]/g, '\\$&') + described;
    // Bash replaces only what follows the last = or : or open quote, and quotes nothing itself.
    const tail = name.slice(typed.length - (inQuotes ? replaced : split(replaced).words.join('')).length);
    return inQuotes ? tail : tail.replace(/[^\w./,=+@%\P{ASCII}-]/gu, '\\$&');
  });
  return lines.join('\n');
}

/** What to type, what to list, and a tip. As JSON in ASCII, since PowerShell reads a program in the console's code page. */
function forPowerShell(name: string, description: string): string {
  const text = /^[\p{L}\d_./=:-]+$/u.test(name) ? name : quoteFor('powershell', name);
  const escaped = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify([text, name, description || name]).replace(/[^ -~]/g, escaped);
}

/** Undoes a shell's quoting. The last word is the one at the cursor, perhaps empty or inside an open quote. */
function split(line: string): { words: string[]; inQuotes: boolean } {
  const words = [''];
  let inQuotes = false;
  for (const [piece, single, double, closing] of line
    .trimStart()
    .matchAll(/(?:'([^']*)|"((?:\\.|[^"])*))(['"])?|\\.?|\s+|./gs)) {
    inQuotes = (single ?? double) !== undefined && !closing;
    if (/^\s/.test(piece)) words.push('');
    else words.push(words.pop() + (single ?? double?.replace(/\\(["$\\`])/g, '$1') ?? piece.replace(/^\\/, '')));
  }
  return { words, inQuotes };
}

const plainly = (names: readonly string[]): Target[] => names.map((name) => ({ name, description: '' }));

async function candidates(before: string[], typed: string): Promise<Target[]> {
  if (before.includes('--')) return [];
  const command = describeFlags();
  const flags = command.createHelp().visibleOptions(command);
  const [, attached = ''] = /^(--[\w-]+=)/.exec(typed) ?? [];
  const flag = flags.find(
    ({ short, long, required }) => required && [short, long].includes(attached.slice(0, -1) || (before.at(-1) ?? '')),
  );
  if (flag) {
    const wantsFile = flag.long === '--load' ? isModule : () => false;
    const values =
      flag.argChoices ?? (flag.long === '--jobs' ? [] : paths('.', typed.slice(attached.length), wantsFile));
    return plainly(values.map((value) => attached + value));
  }
  if (typed.startsWith('-'))
    return [...flags.map(({ long = '', description }) => ({ name: long, description })), ...plainly(['--verbose'])];
  const folders = plainly(paths('.', typed, () => false).filter((name) => !isPassedOver(basename(name))));
  // Broken rules must not break the shell.
  return [...folders, ...(await projectCandidates(before, typed).catch(() => plainly(paths('.', typed, isLy))))];
}

async function projectCandidates(before: string[], typed: string): Promise<Target[]> {
  const request = parseArguments(before);
  if (typeof request === 'string') return [];
  const workspace = new Workspace({ ...request.choices, creates: false });
  const found: Target[] = [];
  for (const project of (await groupsOf(workspace, request.choices.root, request.words)).at(-1)?.projects ?? []) {
    const targets = await targetsOf(workspace, project);
    found.push(...plainly(paths(project.dir, typed, isLy).filter((name) => !isPassedOver(basename(name)))));
    found.push(...targets.filter(({ name }) => !name.includes('/') || !(isLy(name) || name.endsWith('/'))));
    for (const [name, { description = '', choices = name === 'paper' ? PAPERS : [] }] of Object.entries(
      project.declared,
    )) {
      const start = (name === 'format' && /^format=.*,/.exec(typed)?.[0]) || `${name}=`;
      found.push(
        ...(typed.startsWith(start)
          ? plainly(choices.map((choice) => start + choice))
          : [{ name: start, description }]),
      );
    }
  }
  return found;
}

/** The folders and the wanted files in the folder that has been typed so far. */
function paths(base: string, typed: string, isWanted: (name: string) => boolean): string[] {
  const folder = typed.replace(/[^/]*$/, '');
  return entriesOf(resolve(base, folder)).flatMap(({ name }) => {
    if (name.startsWith('.')) return [];
    return isFolder(resolve(base, folder, name)) ? [`${folder}${name}/`] : isWanted(name) ? [folder + name] : [];
  });
}
