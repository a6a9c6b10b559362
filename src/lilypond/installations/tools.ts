import { writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { isFile, real } from '../../system/disk/paths.js';
import { locateProgram } from './places.js';

const TOOLS = [
  'lilypond',
  'convert-ly',
  'lilypond-book',
  'lilypond-invoke-editor',
  'abc2ly',
  'etf2ly',
  'midi2ly',
  'musicxml2ly',
  'lilymidi',
  'lilysong',
];

/** The folder of the tools that came with a LilyPond. */
export const toolFolderOf = (program: string): string => dirname(real(program));

/** The command that starts one of those tools, if it exists. On Windows they are scripts for the bundled Python. */
export function toolCommand(folder: string, name: string): string[] | undefined {
  const [python, script] = [join(folder, 'python.exe'), join(folder, `${name}.py`)];
  if (isFile(python) && isFile(script)) return [python, script];
  const program = locateProgram(join(folder, name));
  return program ? [program] : undefined;
}

/** Whether a command names a tool that `$PATH` lacks. */
export function needsTools(words: readonly string[]): boolean {
  const named = words.flatMap((word) => word.split(/[^\w-]+/));
  return TOOLS.some((name) => named.includes(name) && !locateProgram(name));
}

/** Replaces the name of a tool that `$PATH` lacks by its full command. */
export function withTool(folder: string, [name = '', ...args]: readonly string[]): string[] {
  const tool = TOOLS.includes(name) && !locateProgram(name) ? toolCommand(folder, name) : undefined;
  return [...(tool ?? [name]), ...args];
}

/** `$PATH` with the tools at its end. A shell on Windows starts them through batch files, written to `scratch`. */
export function pathWithTools(folder: string, scratch?: string): Record<string, string> {
  if (!scratch) return { PATH: [process.env.PATH, folder].join(delimiter) };
  for (const name of TOOLS.filter((each) => isFile(join(folder, `${each}.py`)))) {
    // Through a variable, since a batch file is not read as UTF-8.
    writeFileSync(join(scratch, `${name}.cmd`), `@"%MKLY_TOOLS%\\python.exe" "%MKLY_TOOLS%\\${name}.py" %*\r\n`);
  }
  return { PATH: [process.env.PATH, scratch, folder].join(delimiter), MKLY_TOOLS: folder };
}
