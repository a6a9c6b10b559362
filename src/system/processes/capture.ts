const KEPT_BYTES = 256 * 1024;

/** Keeps the start and the end of a stream, so that a program that prints without end costs no more memory. */
export class Capture {
  #head = Buffer.alloc(0);
  #tail: Buffer[] = [];
  #tailBytes = 0;
  #dropped = 0;

  constructor(private readonly onChunk?: (chunk: Buffer) => void) {}

  readonly add = (chunk: Buffer): void => {
    this.onChunk?.(chunk);
    if (this.#head.length < KEPT_BYTES) {
      this.#head = Buffer.concat([this.#head, chunk]);
      return;
    }
    this.#tail.push(chunk);
    this.#tailBytes += chunk.length;
    if (this.#tailBytes > 2 * KEPT_BYTES) {
      this.#dropped += this.#tailBytes - KEPT_BYTES;
      this.#tail = [Buffer.concat(this.#tail).subarray(-KEPT_BYTES)];
      this.#tailBytes = KEPT_BYTES;
    }
  };

  get text(): string {
    const gap = Buffer.from(this.#dropped > 0 ? `\n[${this.#dropped} bytes left out]\n` : '');
    return Buffer.concat([this.#head, gap, ...this.#tail]).toString();
  }
}
