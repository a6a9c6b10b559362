import { groupBy } from '../../system/memoize.js';
import type { Exit } from '../../system/processes/start.js';
import { debug, warnOnce } from '../../system/wording/notices.js';
import type { Score } from '../invocation/score.js';
import { BackOff } from './back-off.js';
import { type EngineName, reasonForPlainEngine, startupOf } from './engine-choice.js';
import { stopFollowUps } from './follow-up.js';
import { Ghostscripts } from './ghostscript.js';
import { largeHeap } from './heap.js';
import { plainEngine } from './plain.js';
import type { Engine, Run } from './run.js';
import { Worker } from './worker.js';

export interface EngineFlags {
  engine: EngineName;
  jobs: number;
  /** Whether LilyPond is kept ready for later builds. */
  staysResident: boolean;
}

/** A worker, with the keys that a run must match to use it. */
interface Member {
  worker: Worker;
  startup: string;
  /** The startup, the hooks and the environment. */
  key: string;
}

/** Each idle worker holds about 300 MB. */
const MAX_IDLE = 8;

/** Chooses the engine for each run, and keeps the workers of the warm one. worker.ts has a worker's states. */
export class EnginePool {
  /** The workers that have no score. The one that was used last is at the end. */
  #idle: Member[] = [];
  readonly #closing = new Set<Promise<void>>();
  readonly #ghostscripts = new Ghostscripts();
  readonly #backOff = new BackOff();
  /** The runs of this build, by their startups. */
  #expected = new Map<string, unknown[]>();
  /** The startup keys for which a worker failed to start. */
  readonly #brokenStartups = new Set<string>();
  /** By key: how many workers have retired and not been replaced. Only --debug needs it. */
  readonly #vacancies = new Map<string, number>();
  /** How many runs share the memory. */
  #concurrency = 1;

  constructor(private readonly flags: EngineFlags) {}

  /** Prepares for these scores, and ends the workers that they do not need. */
  expect(scores: readonly Score[]): void {
    const startups = scores.flatMap((score) => score.runs.map((options) => startupOf(score, options)));
    this.#expected = groupBy(startups, (startup) => [startup]);
    this.#concurrency = Math.max(1, Math.min(startups.length, this.flags.jobs));
    this.#ghostscripts.maxPrestarted = this.#concurrency;
    this.#closeIdle(this.#idle.filter(({ startup }) => !this.#expected.has(startup)));
  }

  async close(): Promise<void> {
    await stopFollowUps();
    this.expect([]);
    await Promise.all([...this.#closing, this.#ghostscripts.close()]);
  }

  readonly engine: Engine = async (run, abort) => {
    const reason = reasonForPlainEngine(this.flags.engine, run.score, run.options);
    if (reason) this.#explainPlainEngine(reason);
    const member = reason ? undefined : await this.#readyMemberFor(run, abort);
    if (member) return this.#runOn(member, run, abort);
    return plainEngine(largeHeap(run.score, this.#concurrency))(run, abort);
  };

  /** An idle worker or a new one. Returns nothing if a new one fails to start. */
  async #readyMemberFor(run: Run, abort: AbortSignal): Promise<Member | undefined> {
    const startup = startupOf(run.score, run.options);
    while (!this.#brokenStartups.has(startup)) {
      const idle = this.#takeIdle(keyOf(run));
      const member = idle ?? this.#start(run, this.#whyNoneIsIdle(keyOf(run)));
      const state = await member.worker.untilReady(abort);
      if (state.name === 'ready') {
        // A save may stop this run, or the score may retire its worker. The next save should not wait for a new one.
        if (idle) this.#keepSpare(run);
        return member;
      }

      const closed = this.#retire(member, state.reason);
      if (abort.aborted) await closed;
      abort.throwIfAborted();
      if (!idle) {
        this.#brokenStartups.add(startup);
        this.#explainPlainEngine(`the warm engine ended: ${state.reason || 'it said nothing'}`);
      }
    }
    return undefined;
  }

  async #runOn(member: Member, run: Run, abort: AbortSignal): Promise<Exit> {
    const { worker } = member;
    if (worker.served > 0) this.#backOff.snapshotWasUsed();
    const { exit, decision } = await worker.run(run, abort);
    if (decision.reuse) {
      this.#idle.push(member);
    } else {
      const retire = (): Promise<void> => this.#retire(member, decision.reason);
      void (run.followUp?.then(retire) ?? retire());
      if (!abort.aborted) this.#keepSpare(run);
    }
    const excess = this.#idle.length - Math.max(MAX_IDLE, this.flags.jobs);
    if (excess > 0) this.#closeIdle(this.#idle.slice(0, excess));
    return exit;
  }

  #takeIdle(key: string): Member | undefined {
    const member = this.#idle.findLast((each) => each.key === key && each.worker.state.name !== 'following-up');
    this.#idle = this.#idle.filter((each) => each !== member);
    return member;
  }

  #keepSpare(run: Run): void {
    if (!this.flags.staysResident) return;
    const hasSpare = this.#idle.some(({ key, worker }) => key === keyOf(run) && worker.state.name !== 'ended');
    if (!hasSpare) this.#idle.unshift(this.#start(run, 'the next save should find a spare one'));
  }

  #start(run: Run, reason: string): Member {
    const startup = startupOf(run.score, run.options);
    const reasonToServeOnce = this.#reasonToSkipSnapshot(startup);
    debug(`a new worker starts, since ${reason}`);
    if (reasonToServeOnce) debug(`it will serve one score only, since ${reasonToServeOnce}`);
    const heap = largeHeap(run.score, this.#concurrency);
    const worker = new Worker(run, { heap, takesSnapshot: !reasonToServeOnce, ghostscripts: this.#ghostscripts });
    return { worker, startup, key: keyOf(run) };
  }

  #whyNoneIsIdle(key: string): string {
    const vacancies = this.#vacancies.get(key);
    this.#vacancies.set(key, Math.max(0, (vacancies ?? 0) - 1));
    if (vacancies === undefined) return 'none has been started with these options yet';
    return vacancies > 0 ? 'the one before it has ended' : 'the others are busy';
  }

  /** A worker needs a snapshot to serve a second score, and that takes as long as engraving two short scores. */
  #reasonToSkipSnapshot(startup: string): string | undefined {
    if (this.flags.staysResident) return undefined;
    const runs = this.#expected.get(startup)?.length ?? 0;
    if (runs <= this.flags.jobs) return 'there are no more scores than workers';
    return this.#backOff.allowsSnapshot() ? undefined : 'several scores in a row have retired their workers';
  }

  #retire(member: Member, reason: string): Promise<void> {
    const { served, settings } = member.worker;
    if (served > 0 && settings.takesSnapshot) debug(`a worker retires, since its score ${reason}`);
    if (served === 1 && settings.takesSnapshot) this.#backOff.snapshotWasWasted();
    return this.#close(member);
  }

  #closeIdle(members: Member[]): void {
    this.#idle = this.#idle.filter((each) => !members.includes(each));
    for (const member of members) {
      const { state } = member.worker;
      void (state.name === 'ended' ? this.#retire(member, state.reason) : this.#close(member));
    }
  }

  #close({ worker, key }: Member): Promise<void> {
    this.#vacancies.set(key, (this.#vacancies.get(key) ?? 0) + 1);
    const closed: Promise<void> = worker.close('was its last').then(() => void this.#closing.delete(closed));
    this.#closing.add(closed);
    return closed;
  }

  #explainPlainEngine(reason: string): void {
    const tell = this.flags.engine === 'warm' ? warnOnce : debug;
    tell(`using the plain engine: ${reason}`);
  }
}

/** The environment counts, since a function in the rules may change it. */
const keyOf = (run: Run): string =>
  JSON.stringify([startupOf(run.score, run.options), run.hooks.map(({ name }) => name), process.env]);
