import { basename, dirname, resolve } from 'node:path';
import { bytesOf, slashed } from '../../system/disk/paths.js';
import { scratchRoot } from '../../system/disk/scratch.js';
import { whileWorking } from '../../system/processes/abort.js';
import { type Child, start } from '../../system/processes/start.js';
import { debug } from '../../system/wording/notices.js';
import { locateProgram } from '../installations/places.js';

/** LilyPond's arguments without -dBATCH. -dSAFER replaces its .setsafe, which could not be undone after a job. */
const ARGUMENTS = [
  '-q',
  '-dNODISPLAY',
  '-dNOPAUSE',
  '-dNOPROMPT',
  '-dAutoRotatePages=/None',
  '-dPrinted=false',
  '-dSAFER',
];
const MAX_CONVERSIONS = 200;

/**
 * Wraps a job in save and restore, and prints its result. Ghostscript finishes a PDF only when OutputFile changes. The
 * cached pdfwrite device is dropped, since it would keep its settings for the next job.
 */
const asIsolatedJob = (code: string): string => `userdict /mkly save put mark
{ ${code} } stopped { (mkly: failed\\n) print } if
{ << /OutputFile () >> setpagedevice } stopped cleartomark cleardictstack
userdict /mkly get restore devicedict /pdfwrite get 1 null put (mkly: done\\n) print flush
`;

interface Ghostscript {
  key: string;
  end: AbortController;
  child: Promise<Child | undefined>;
  conversions: number;
}

/** The resident Ghostscripts. A worker reports the `spec` of the one it needs: the program's name, PATH and GS_LIB. */
export class Ghostscripts {
  /** The most that are started before they are needed. */
  maxPrestarted = 1;
  readonly #all = new Set<Ghostscript>();
  readonly #idle = new Set<Ghostscript>();
  /** The keys of Ghostscripts that failed their first conversion. They are not tried again. */
  readonly #broken = new Set<string>();

  prepare(spec: string[]): void {
    if (this.#all.size < this.maxPrestarted && !this.#broken.has(spec.join())) this.#idle.add(this.#start(spec));
  }

  /** Returns whether there is now a complete PDF. */
  async convert(spec: string[], postScript: string, abort: AbortSignal): Promise<boolean> {
    const conversion = conversionOf(postScript);
    const key = spec.join();
    if (!conversion || this.#broken.has(key)) return false;
    const gs = [...this.#idle].find((each) => each.key === key) ?? this.#start(spec);
    this.#idle.delete(gs);

    const output = await whileWorking(execute(gs, asIsolatedJob(conversion.code)), abort, () => gs.end.abort());
    const ok = reportsSuccess(output) && isComplete(conversion.pdf);
    if (ok) {
      gs.conversions++;
    } else {
      debug(`the resident Ghostscript failed, so LilyPond starts its own: ${output.trim()}`);
      if (gs.conversions === 0 && !abort.aborted) this.#broken.add(key);
    }

    if (ok && gs.conversions < MAX_CONVERSIONS) this.#idle.add(gs);
    else await this.#close(gs);
    return ok;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#all].map((gs) => this.#close(gs)));
  }

  #start(spec: string[]): Ghostscript {
    const [name = '', path, GS_LIB] = spec;
    const [root, staging] = [scratchRoot('temp'), scratchRoot('staging')];
    const permits = [root, staging].map((folder) => `--permit-file-all=${basename(folder)}/*`);
    const words = [locateProgram(name, path) ?? name, ...ARGUMENTS, ...permits];
    const env = { TMPDIR: basename(root), ...(GS_LIB && { GS_LIB }) };
    const end = new AbortController();
    const child = start(words, { cwd: dirname(root), env, stdio: ['pipe', 'pipe', 'ignore'] }, end.signal);
    const gs = { key: spec.join(), end, child: child.catch(() => undefined), conversions: 0 };
    this.#all.add(gs);
    return gs;
  }

  async #close(gs: Ghostscript): Promise<void> {
    const child = await gs.child;
    if (this.#idle.delete(gs)) child?.kill();
    else gs.end.abort();
    await child?.exit;
    this.#all.delete(gs);
  }
}

/** How LilyPond's code starts if it writes a PDF into a scratch folder. */
const WRITES_SCRATCH_PDF = /^<< \/OutputFile \((\.mkly-[\w./-]+)\) .*\/pdfwrite /;

/** Adapts LilyPond's code to a resident Ghostscript. Returns nothing for any other job than a PDF. */
function conversionOf(postScript: string): { code: string; pdf: string } | undefined {
  // On Windows, Ghostscript takes only ASCII names. Paths relative to its working folder are ASCII.
  const base = dirname(scratchRoot('temp'));
  const code = postScript.replaceAll(`(${slashed(base)}/`, '(').replace(' .setsafe ', ' ');
  const pdf = WRITES_SCRATCH_PDF.exec(code)?.[1];
  return pdf ? { code, pdf: resolve(base, pdf) } : undefined;
}

const reportsSuccess = (output: string): boolean => /mkly: done/.test(output) && !/mkly: failed|Error: /.test(output);

/** Runs `code`, and returns what Ghostscript prints until it finishes, fails or exits. */
async function execute(gs: Ghostscript, code: string): Promise<string> {
  const child = await gs.child;
  const { stdin, stdout } = child?.streams ?? {};
  let output = '';
  const done = new Promise<void>((finish) => {
    stdout?.removeAllListeners('data').on('data', (chunk) => {
      output += chunk;
      if (/mkly: done|Error: /.test(output)) finish();
    });
  });
  stdin?.write(code);
  await Promise.race([done, child?.exit]);
  return output;
}

const isComplete = (pdf: string): boolean => bytesOf(pdf).subarray(-8).includes('%%EOF');
