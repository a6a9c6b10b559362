import type { Readable } from 'node:stream';
import type { Child } from '../../system/processes/start.js';

const STREAMS = ['stdout', 'stderr'] as const;
type Stream = (typeof STREAMS)[number];

/** The messages that the hooks send among LilyPond's output. Each comes on both streams, as a line with a token. */
export class Messages {
  readonly #token = `mkly-${Math.random().toString(36).slice(2)}:`;
  readonly #awaited = new Map<string, (words: string[]) => void>();

  /** Scheme that gives the hooks the token. */
  get definition(): string {
    return `(define token "${this.#token}")`;
  }

  /** `onText` gets all the other output. `onMessage` gets each message once. */
  listen(child: Child, onText: (stream: Stream, text: Buffer) => void, onMessage?: (words: string[]) => void): void {
    for (const stream of STREAMS) {
      // What a follow-up prints is no part of the score's log.
      let isMuted = false;
      const receive = (message: string[]): void => {
        const [kind, ...words] = message;
        if (kind === 'following-up') isMuted = true;
        if (kind === 'ready') isMuted = false;
        this.#awaited.get(`${stream} ${kind}`)?.(words);
        if (stream === 'stdout') onMessage?.(message);
      };
      splitMessages(child.streams[stream], this.#token, (text) => isMuted || onText(stream, text), receive);
    }
  }

  /** Waits for a message on both streams, so that all the output before it has arrived. Returns its words. */
  async next(kind: string): Promise<string[]> {
    const on = (stream: Stream): Promise<string[]> =>
      new Promise((resolve) => this.#awaited.set(`${stream} ${kind}`, resolve));
    const [words] = await Promise.all([on('stdout'), on('stderr')]);
    return words;
  }
}

/** Splits a stream into messages, which run from `token` to the end of the line, and all the other text. */
function splitMessages(
  stream: Readable | null,
  token: string,
  onText: (text: Buffer) => void,
  onMessage: (words: string[]) => void,
): void {
  let pending: Buffer = Buffer.alloc(0);

  function flushText(length: number): void {
    if (length <= 0) return;
    onText(pending.subarray(0, length));
    pending = pending.subarray(length);
  }

  /** Passes on the text before the next message, and returns that message if all of it has arrived. */
  function takeMessage(): string | undefined {
    const start = pending.indexOf(token);
    if (start < 0) {
      // The last bytes may be the start of a token.
      flushText(pending.length - token.length);
      return undefined;
    }
    flushText(start);
    const end = pending.indexOf('\n');
    if (end < 0) return undefined;
    const message = pending.toString('utf8', token.length, end);
    pending = pending.subarray(end + 1);
    return message.replace(/\r$/, '');
  }

  // A run may be judged between 'end' and 'close'. A stream that is destroyed has no 'end'.
  for (const event of ['end', 'close']) stream?.on(event, () => flushText(pending.length));
  stream?.on('data', (chunk: Buffer) => {
    pending = pending.length > 0 ? Buffer.concat([pending, chunk]) : chunk;
    for (let message = takeMessage(); message !== undefined; message = takeMessage()) {
      onMessage(message.split('\0'));
    }
  });
}
