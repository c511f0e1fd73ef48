// Keeps a controller's own bus rate on disk for as long as a command has given it another.
import { createHash } from 'node:crypto';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { DetourKeeper } from '@cm2/core/dynamixel/manage-route';
import { messageOf } from '@cm2/core/errors';
import { writeWhole } from '@cm2/core/files/disk';
import type { Cli } from './cli';
import { stateFolder } from './page-keeper';

export function detourKeeper(cli: Cli, port: string): DetourKeeper {
  const place = port.startsWith('sim:') ? resolve(port.slice('sim:'.length)) : port;
  const name = `bus-rate-${createHash('sha256').update(place).digest('hex').slice(0, 16)}.txt`;
  const path = join(stateFolder(cli.io.env), name);
  return {
    async recall() {
      const [, home, away] =
        /^version 1 home (\d+) away (\d+)$/m.exec(await readFile(path, 'utf8').catch(() => '')) ?? [];
      return home && away ? { home: Number(home), away: Number(away) } : undefined;
    },
    async keep({ home, away }) {
      try {
        await mkdir(dirname(path), { recursive: true });
        await writeWhole(path, `version 1 home ${home} away ${away}\n`);
      } catch (error) {
        cli.warn(
          `keeping no note of the controller's bus rate (${messageOf(error)}); set CM_STATE_DIR to a writable folder`,
        );
      }
    },
    discard: () => rm(path, { force: true }).catch(() => undefined),
  };
}
