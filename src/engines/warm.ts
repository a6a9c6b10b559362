import { writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { makeTempFolder, removeScratch } from '../disk/scratch.js';
import { briefingToScheme } from '../hooks/briefing.js';
import { hooksFor, LOAD_HOOKS } from '../hooks/loader.js';
import { toArguments } from '../invocation/lilypond-options.js';
import { toScheme } from '../invocation/to-scheme.js';
import { untilAborted, whileWorking } from '../processes/abort.js';
import { Capture } from '../processes/capture.js';
import { commandLine } from '../processes/quoting.js';
import { type Child, type Exit, startLilyPond } from '../processes/start.js';
import { debug } from '../wording/notices.js';
import type { Run } from './engine.js';
import forkServer from './fork-server.scm';
import preloadFonts from './preload-fonts.scm';
import residentGhostscript from './resident-ghostscript.scm';
import safeForks from './safe-forks.scm';

const START_LIMIT_MS = 20_000;

/** One LilyPond that forks a child for each run. fork-server.scm is its other half, and describes the messages. */
export class WarmEngine {
  readonly #end = new AbortController();
  readonly #runs = new Map<number, { run: Run; settle(exit: Exit): void }>();
  #lastId = 0;
  #child?: Child;
  /** Settles when the engine is ready or has failed to start. */
  readonly #started: Promise<void>;
  #gone = false;

  constructor(
    first: Run,
    private readonly cwd: string,
    private readonly heap: Record<string, string>,
    private readonly onLoss: (why: string) => void,
  ) {
    const scratch = makeTempFolder();
    this.#started = this.#start(first, join(scratch, 'hooks.scm')).finally(() => removeScratch(scratch));
  }

  /** True if it did work and then died, so that another is worth starting. */
  get crashed(): boolean {
    return this.#gone && this.#lastId > 0;
  }

  /** As an `Engine`, but it gives no exit where the plain engine has to take the run. */
  async run(run: Run, abort: AbortSignal): Promise<Exit | undefined> {
    await untilAborted(this.#started, abort);
    if (this.#gone) return undefined;
    const id = ++this.#lastId;
    const send = (request: string): unknown => this.#child?.streams.stdin?.write(`(${request})\n`);
    const { startDir, input, name } = run.invocation;
    debug(`warm engine: ${input} as ${name}`);
    send(`start ${[id, startDir, input, name].map(toScheme).join(' ')} ${briefingToScheme(run.briefing)}`);
    const exit = new Promise<Exit>((settle) => this.#runs.set(id, { run, settle }));
    return whileWorking(exit, abort, () => send(`stop ${id}`)).finally(() => this.#runs.delete(id));
  }

  async close(): Promise<void> {
    this.#end.abort();
    await this.#started;
    await this.#child?.exit;
  }

  async #start({ lilypond, options, invocation, briefing }: Run, hooksFile: string): Promise<void> {
    // LilyPond needs a file to start. A folder for -o makes it search each child's project, as a plain run does.
    const leave = invocation.startDir === invocation.workDir ? [] : ['-o', '/dev'];
    const words = [lilypond.program, ...LOAD_HOOKS, ...toArguments(options), ...leave, 'warm-engine'];
    writeFileSync(hooksFile, [hooksFor(briefing), safeForks, preloadFonts, residentGhostscript, forkServer].join('\n'));
    debug(`starting the warm engine: ${commandLine(words, lilypond.env)}`);
    const env = { ...this.heap, ...lilypond.env, MKLY_HOOKS: hooksFile };
    // Detached, so that Ctrl-C cannot kill it before it has ended its children.
    this.#child = await startLilyPond(words, { cwd: this.cwd, env, detached: true }, this.#end.signal).catch(
      () => undefined,
    );
    if (!this.#child) return;
    const { streams, exit, end } = this.#child;
    const complaints = new Capture();
    streams.stderr?.on('data', complaints.add);
    streams.stdin?.on('error', () => {});
    const limit = setTimeout(end, START_LIMIT_MS);
    const lost = exit.then(async () => {
      this.#gone = true;
      await end();
      const why = complaints.text.trim().split('\n').at(-1) || 'it said nothing';
      if (!this.#end.signal.aborted) this.onLoss(`the warm engine ended: ${why}`);
      for (const { settle } of this.#runs.values()) settle({ signal: 'SIGKILL' });
    });
    const ready = new Promise<void>((resolve) => streams.stdout?.on('data', this.#reader(resolve)));
    await Promise.race([ready, lost]);
    clearTimeout(limit);
    // A warning about the arguments belongs in every job's log, where only a plain run can put it.
    const warns = complaints.text.split('\n').some((line) => line.trim() && !/\/dev\b/.test(line));
    if (warns) await Promise.all([end(), lost]);
  }

  #reader(onReady: () => void): (chunk: Buffer) => void {
    let pending = Buffer.alloc(0);
    return (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      for (let lineEnd = pending.indexOf('\n'); lineEnd >= 0; lineEnd = pending.indexOf('\n')) {
        const [id, kind, length] = pending.toString('latin1', 0, lineEnd).split(' ');
        const end = lineEnd + 1 + (Number(length) || 0);
        if (pending.length < end) return;
        const bytes = pending.subarray(lineEnd + 1, end);
        pending = pending.subarray(end);
        const { run, settle } = this.#runs.get(Number(id)) ?? {};
        if (kind === 'ready') onReady();
        else if (kind === 'stdout' || kind === 'stderr') run?.[kind].add(bytes);
        else if (kind === 'exit') settle?.({ code: Number(bytes) });
        else if (kind === 'signal') settle?.({ signal: signalName(Number(bytes)) });
      }
    };
  }
}

function signalName(number: number): string {
  return Object.entries(constants.signals).find(([, value]) => value === number)?.[0] ?? `signal ${number}`;
}
