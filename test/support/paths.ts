import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');

/** A path in the reference folder beside the checkout, or undefined without one: use it with `skipIf`. */
export function shared(path) {
  const full = join(ROOT, '../shared', path);
  return existsSync(full) ? full : undefined;
}
