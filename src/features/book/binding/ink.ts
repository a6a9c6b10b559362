import { inflateSync } from 'node:zlib';

/** Which pixels of a page are printed on. */
export interface Ink {
  width: number;
  height: number;
  /** `y` runs up from the bottom. */
  isAt(x: number, y: number): boolean;
}

const SIGNATURE_BYTES = 8;
/** A chunk has its length and its type before its data, and a checksum after it. */
const CHUNK_START_BYTES = 8;
const CHECKSUM_BYTES = 4;

/** Reads an image of Ghostscript's pngmono device, which has one bit for each pixel, and no filters. */
export function readInk(png: Buffer): Ink {
  const data = [];
  for (let at = SIGNATURE_BYTES; at < png.length; ) {
    const start = at + CHUNK_START_BYTES;
    const end = start + png.readUInt32BE(at);
    if (png.toString('latin1', at + 4, start) === 'IDAT') data.push(png.subarray(start, end));
    at = end + CHECKSUM_BYTES;
  }
  const width = png.readUInt32BE(SIGNATURE_BYTES + CHUNK_START_BYTES);
  const height = png.readUInt32BE(SIGNATURE_BYTES + CHUNK_START_BYTES + 4);
  const rows = inflateSync(Buffer.concat(data));
  // Each row starts with a byte that names its filter.
  const rowBytes = 1 + Math.ceil(width / 8);
  return {
    width,
    height,
    isAt(x, y) {
      const byte = rows[(height - 1 - y) * rowBytes + 1 + (x >> 3)] ?? 0;
      return (byte & (0x80 >> (x & 7))) === 0;
    },
  };
}
