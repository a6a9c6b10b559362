import type { Readable } from 'node:stream';

/** Parts a stream into the messages that start with a token and end with the line, and all the other text. */
export function splitMessages(
  stream: Readable | null,
  token: string,
  onText: (text: Buffer) => void,
  onMessage: (words: string[]) => void,
): void {
  let pending: Buffer = Buffer.alloc(0);
  stream?.on('close', () => onText(pending));
  stream?.on('data', (chunk: Buffer) => {
    pending = pending.length > 0 ? Buffer.concat([pending, chunk]) : chunk;
    for (;;) {
      const start = pending.indexOf(token);
      const end = start < 0 ? -1 : pending.indexOf('\n', start);
      // The last bytes may be the start of a token.
      const text = start < 0 ? Math.max(0, pending.length - token.length) : start;
      if (text > 0) onText(pending.subarray(0, text));
      const message = pending.toString('utf8', start + token.length, Math.max(0, end));
      pending = pending.subarray(end < 0 ? text : end + 1);
      if (end < 0) return;
      onMessage(message.replace(/\r$/, '').split('\0'));
    }
  });
}
