import type { Readable } from 'node:stream';

/** Splits a stream into messages, which run from `token` to the end of the line, and all the other text. */
export function splitMessages(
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

  stream?.on('close', () => onText(pending));
  stream?.on('data', (chunk: Buffer) => {
    pending = pending.length > 0 ? Buffer.concat([pending, chunk]) : chunk;
    for (let message = takeMessage(); message !== undefined; message = takeMessage()) {
      onMessage(message.split('\0'));
    }
  });
}
