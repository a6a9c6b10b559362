import { basename, resolve } from 'node:path';
import type { Catalogue } from '../../lilypond/sources/index.js';
import { bytesOf } from '../../system/disk/paths.js';
import { groupBy } from '../../system/memoize.js';

/** A constant that the owner's build gives to LilyPond with -e. */
interface Constant {
  name: string;
  /** If the build gives both #t and #f, this has #f. */
  definition: string;
  /** Whether every command that runs LilyPond gives it, and not only a draft's or the like. */
  isAlwaysGiven: boolean;
}

const DEFINITION = /\(define-public ([\w-]+) (#[tf]|\d+|"[\w -]*")\)/g;

export function constantsIn(catalogue: Catalogue): Constant[] {
  const scripts = catalogue.paths().filter((path) => /^makefile$|\.(mk|sh|bat|cmd)$/i.test(basename(path)));
  const texts = scripts.map((path) => String(bytesOf(resolve(catalogue.dir, path))).replace(/\\\r?\n|\\(?=#)/g, ''));
  const commands = texts.flatMap(commandsIn);
  const definitions = groupBy(texts.join('\n').matchAll(DEFINITION), ([, name = '']) => [name]);
  return [...definitions].map(([name, given]) => {
    const used = given.filter(([text]) => commands.some((command) => command.includes(text)));
    const switchedOff = used.find(([, , value]) => value === '#f');
    const [definition = ''] = switchedOff ?? used[0] ?? given[0] ?? [];
    const isAlwaysGiven = used.length > 0 && commands.every((command) => command.includes(`(define-public ${name} `));
    return { name, definition, isAlwaysGiven };
  });
}

// These read Makefiles, shell scripts and batch files alike.
const CONDITIONAL_BLOCK = /^ *if\w* .*?^ *(endif|fi)\b/gms;
const COMMENT = /^\s*(#|rem )/i;
const ASSIGNMENT = /^(\w+) *([:+?]?=)(.*)/;
const MAKE_TARGET = /^[^\t][^"'=]*:/;

/** The lines that run LilyPond, with the variables filled in that are set for all targets. */
function commandsIn(text: string): string[] {
  const lines = text.replace(CONDITIONAL_BLOCK, '').split('\n');
  const variables = new Map<string, string>();
  const commands = [];
  for (const line of lines.filter((each) => !COMMENT.test(each))) {
    const [, name, operator, value = ''] = ASSIGNMENT.exec(line) ?? [];
    if (name) variables.set(name, (operator === '+=' ? (variables.get(name) ?? '') : '') + value);
    else if (!MAKE_TARGET.test(line)) commands.push(line);
  }
  const expand = (line: string, depth = 0): string =>
    line.replace(/\$[({]?(\w+)[)}]?/g, (use, name) => (depth < 5 ? expand(variables.get(name) ?? '', depth + 1) : use));
  return commands.map((line) => expand(line)).filter((line) => /\blilypond(?![\w-])|define-public/.test(line));
}
