// Keeps a write's partly covered flash pages on disk until the write has succeeded.
import { createHash } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { messageOf } from '@cm2/core/errors';
import { fileExists, writeWhole } from '@cm2/core/files/disk';
import { readText } from '@cm2/core/files/text';
import { formatHex, parseHex } from '@cm2/core/flash/hex';
import type { WritePlan } from '@cm2/core/flash/plan';
import type { PageKeeper } from '@cm2/core/flash/whole-pages';
import type { Cli } from './cli';

export function stateFolder({ CM_STATE_DIR, XDG_STATE_HOME, LOCALAPPDATA }: Cli['io']['env']): string {
  return CM_STATE_DIR || join(XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), '.local', 'state'), 'cm2-tools');
}

/** The file is Intel HEX, named after the port and the data, so that only the same write finds it again. */
export function pageKeeper(cli: Cli, port: string, plan: WritePlan): PageKeeper {
  const hash = createHash('sha256').update(port);
  for (const { address, data } of plan.segments) hash.update(`@${address}+${data.length}`).update(data);
  const path = join(stateFolder(cli.io.env), `kept-${hash.digest('hex').slice(0, 16)}.hex`);
  return {
    async recall() {
      if (!(await fileExists(path))) return undefined;
      return parseHex(await readText(path));
    },
    async keep(pages) {
      try {
        await mkdir(dirname(path), { recursive: true });
        await writeWhole(path, formatHex(pages));
      } catch (error) {
        cli.warn(
          `keeping no copy of the bytes beside the range (${messageOf(error)}); set CM_STATE_DIR to a writable folder`,
        );
      }
    },
    discard: () => rm(path, { force: true }).catch(() => undefined),
  };
}
