import { setImmediate as nextTurn } from 'node:timers/promises';
import { needsTools, pathWithTools, withTool } from '../../lilypond/installations/index.js';
import { removeScratch, scratchFolder } from '../../system/disk/scratch.js';
import { untilAborted } from '../../system/processes/abort.js';
import { Capture } from '../../system/processes/capture.js';
import { commandLine, commandOf } from '../../system/processes/quoting.js';
import { makeSignalsFatal } from '../../system/processes/signals.js';
import { start } from '../../system/processes/start.js';
import { isUnknownToCmd, NOT_FOUND_STATUS } from '../../system/processes/windows-programs.js';
import { HintedError, problemOf } from '../../system/wording/errors.js';
import { debug } from '../../system/wording/notices.js';
import { type CommandJob, type FunctionJob, hasTerminal } from '../plan/job.js';
import { action } from '../rules/context.js';
import { placeOf } from '../rules/load-module.js';
import { failure, type Result, success } from './result.js';
import { UnhandledRejections } from './unhandled-rejections.js';

/**
 * Runs an action that is no engraving. `built` is what its targets wrote, and `stdout` is the descriptor for its
 * output while it has the terminal.
 */
export async function runCommand(
  job: CommandJob | FunctionJob,
  built: string[],
  stdout: 1 | 2,
  abort: AbortSignal,
): Promise<Result> {
  const printed = new Capture();
  const running: Promise<void>[] = [];
  /** For each failure of `exec`, an error whose stack has the line that called it. */
  const calls = new Map<unknown, Error>();
  let forgottenCall: Error | undefined;
  let batchFolder: string | undefined;

  async function execute(words: string[], shell?: string): Promise<void> {
    const name = shell ? words.join() : commandLine(words);
    debug(`command: ${name}`);
    const stdio = hasTerminal(job) ? (['inherit', stdout, 'inherit'] as const) : (['ignore', 'pipe', 'pipe'] as const);
    const tools = job.kind === 'command' ? job.toolFolder : needsTools(words) && (await job.findToolFolder());
    if (tools && process.platform === 'win32') batchFolder ??= scratchFolder();
    const env = tools ? pathWithTools(tools, batchFolder) : {};
    const command = tools && !shell ? withTool(tools, words) : words;
    const { streams, exit } = await start(command, { cwd: job.dir, shell: shell ?? false, stdio, env }, abort);
    for (const stream of [streams.stdout, streams.stderr]) stream?.on('data', printed.add);
    const { code, signal, error } = await exit;
    const program = shell ?? words[0];
    if (error === 'ENOENT') throw noProgram(program);
    if (shell && code === NOT_FOUND_STATUS) {
      const [first = ''] = commandOf(name);
      if (isUnknownToCmd(first, job.dir, env.PATH)) throw noProgram(first);
    }
    if (error)
      throw new HintedError(`"${program}" cannot be run (${error})`, 'Check that it is a program, and executable.');
    if (code !== 0)
      throw new Error(`"${name}" ${signal ? `was killed by ${signal}` : `failed with exit status ${code}`}`);
  }

  /** What the rule gets. It is a promise of its own, so that only the rule can handle its rejection. */
  async function exec(words: string[]): Promise<void> {
    const call = new Error();
    const done = execute(words);
    running.push(done.catch((error) => void calls.set(error, call)));
    await done;
  }

  /** The end of one program may start the next. Node reports unhandled rejections before an immediate runs. */
  async function waitForPrograms(): Promise<void> {
    do {
      await Promise.all(running.splice(0));
      await nextTurn();
    } while (running.length > 0);
  }

  async function callFunction({ call }: FunctionJob): Promise<void> {
    const unhandled = new UnhandledRejections();
    try {
      const catchSignalsAgain = await makeSignalsFatal();
      const run = async (): Promise<unknown> => (abort.aborted ? undefined : call());
      const returned = unhandled.collect(() => action.run({ exec, built }, run));
      // The function now waits for something, so handlers can run.
      catchSignalsAgain();
      await untilAborted(returned, abort);
    } finally {
      // A function cannot be stopped, but the programs that it started can, and they are waited for.
      await waitForPrograms();
      unhandled.isClosed = !abort.aborted;
    }
    const [error] = unhandled.errors.values();
    if (unhandled.errors.size === 0) return;
    forgottenCall = calls.get(error);
    throw error;
  }

  try {
    if (job.kind === 'command') await execute(job.words, job.shell);
    else await callFunction(job);
    return { ...success(job), printed: printed.text.trimEnd() };
  } catch (error) {
    const place = placeOf(error) ?? placeOf(forgottenCall);
    return { ...failure(job, { ...problemOf(error), ...place }), printed: printed.text.trimEnd() };
  } finally {
    if (batchFolder) removeScratch(batchFolder);
  }
}

const noProgram = (name?: string): Error =>
  new HintedError(`there is no program "${name}"`, 'Install it, or correct the rule.');
