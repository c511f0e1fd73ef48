import { decodeText } from '../files/text';
import { InputError } from '../errors';
import { formatHex, looksLikeHex, parseHex } from './hex';
import { endOf, ERASED, type Segment } from './map';

const HEX_NAME = /\.i?hex$/i;

/** What an image file holds. Intel HEX says where its bytes belong; a raw file does not. */
export type Image = { format: 'hex'; segments: Segment[] } | { format: 'raw'; data: Uint8Array };

/** Recognises Intel HEX by content. A file named .hex must be that, so a damaged one is never flashed as it stands. */
export async function decodeImage(bytes: Uint8Array, file: string): Promise<Image> {
  if (bytes.length === 0) throw new InputError(`${file} is empty`);
  if (!looksLikeHex(bytes) && !HEX_NAME.test(file)) return { format: 'raw', data: bytes };
  const segments = parseHex(await decodeText(bytes, file));
  if (segments.length === 0) throw new InputError(`${file} holds no data records`);
  return { format: 'hex', segments };
}

/** The parts of `segments` between `start` and `end`. */
export function clip(segments: readonly Segment[], start: number, end: number): Segment[] {
  return segments
    .filter((segment) => segment.address < end && endOf(segment) > start)
    .map(({ address, data }) => ({
      address: Math.max(address, start),
      data: data.subarray(Math.max(0, start - address), end - address),
    }));
}

/** The bytes from `start` to `end`, erased wherever no segment has any. */
export function flatten(segments: readonly Segment[], start: number, end: number): Uint8Array {
  const bytes = new Uint8Array(end - start).fill(ERASED);
  for (const { address, data } of clip(segments, start, end)) bytes.set(data, address - start);
  return bytes;
}

/** The contents for an output file: Intel HEX if it is named so, otherwise the bare bytes. */
export function encodeImage(segment: Segment, file: string): Uint8Array | string {
  return HEX_NAME.test(file) ? formatHex([segment]) : segment.data;
}
