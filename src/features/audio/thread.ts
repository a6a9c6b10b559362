import { Worker } from 'node:worker_threads';
import packedWorker from 'packed-worker';
import type { Answer, Calls } from './worker/protocol.js';

/** A thread makes only short-lived garbage, which would otherwise pile up. */
const SMALL_HEAP = { maxYoungGenerationSizeMb: 4 };

interface Waiting {
  resolve(value: never): void;
  reject(reason: unknown): void;
}

/** A worker thread that runs worker/main.ts. It answers its calls in their order. */
export class Thread {
  readonly #worker = new Worker(packedWorker, {
    eval: true,
    execArgv: [],
    stdout: true,
    stderr: true,
    resourceLimits: SMALL_HEAP,
  });
  readonly #waiting: Waiting[] = [];
  #failure?: { reason: unknown };
  readonly #onAbort = (): void => this.#fail(this.abort.reason);

  constructor(private readonly abort: AbortSignal) {
    // The synthesizer prints remarks on the banks that it reads.
    this.#worker.stdout.resume();
    this.#worker.stderr.resume();
    this.#worker.on('message', (answer: Answer) => {
      if ('error' in answer) this.#fail(Object.assign(new Error(), answer.error));
      else this.#waiting.shift()?.resolve(answer.value as never);
    });
    this.#worker.on('error', (error) => this.#fail(error));
    abort.addEventListener('abort', this.#onAbort);
    if (abort.aborted) this.#onAbort();
  }

  call<Name extends keyof Calls>(
    name: Name,
    ...given: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure.reason);
      this.#waiting.push({ resolve, reject });
      this.#worker.postMessage([name, given]);
    });
  }

  async close(): Promise<void> {
    this.abort.removeEventListener('abort', this.#onAbort);
    await this.#worker.terminate();
  }

  #fail(reason: unknown): void {
    this.#failure ??= { reason };
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
  }
}
