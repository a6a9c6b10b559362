// Changes the level of an MP3 without encoding it again. Each half of a frame has a gain, in steps of 1.5 dB.
import { SAMPLE_RATE } from './protocol.js';

/** In kilobits a second. */
export const BITRATE = 64;

const SAMPLES_PER_FRAME = 1152;
/** It is a whole number at these rates, so no frame is padded. */
const FRAME_BYTES = (SAMPLES_PER_FRAME * BITRATE * 1000) / 8 / SAMPLE_RATE;
/** Where the two gains are in a mono MPEG-1 frame without a checksum, in bits from its start. */
const GAIN_BITS = [71, 130];
const STEPS_PER_DOUBLING = 4;

/** Makes the frames as much louder as they can be without passing `factor`. */
export function amplify(frames: Buffer, factor: number): void {
  const steps = Math.floor(STEPS_PER_DOUBLING * Math.log2(factor));
  for (let frame = 0; frame + FRAME_BYTES <= frames.length; frame += FRAME_BYTES) {
    if (frames[frame] !== 0xff) throw new Error('the encoder has written a frame of an unexpected size');
    for (const bit of GAIN_BITS) addToByte(frames, frame + (bit >> 3), bit & 7, steps);
  }
}

/** The byte starts so many bits into the one at `offset`. */
function addToByte(bytes: Buffer, offset: number, bitsIn: number, amount: number): void {
  const shift = 8 - bitsIn;
  const pair = bytes.readUInt16BE(offset);
  const sum = Math.min(255, Math.max(0, ((pair >> shift) & 0xff) + amount));
  bytes.writeUInt16BE((pair & ~(0xff << shift)) | (sum << shift), offset);
}
