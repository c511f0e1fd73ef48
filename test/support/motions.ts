import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeMotions, parseMotions } from '../../packages/mtn/src/index';
import { ROOT } from './paths';

export const motionSample = (name) => readFileSync(join(ROOT, 'packages/mtn/samples/v1', name));

export const parse = (data, options) => parseMotions(Buffer.from(data), 'in', options);

/** The bytes of `data`, which is a motion file, in another format. */
export async function convert(data, format, options) {
  return Buffer.from((await encodeMotions(await parse(data), format, options)).data);
}

/** A page's poses as `positions/pace/pause`. */
export function posesOf(motions, number) {
  const { poses } = motions.pages.get(number);
  return poses.map(({ words, pace, pause }) => `${motions.servos.map((id) => words[id]).join(' ')}/${pace}/${pause}`);
}

export const codesOf = (findings) => findings.map(({ code }) => code);
