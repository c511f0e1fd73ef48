import type { DetourKeeper } from '@cm2/core/dynamixel/manage-route';
import type { Cli } from './cli';
import { stateNote } from './state-note';

/** Keeps a controller's own bus rate for as long as a command has given it another. */
export function detourKeeper(cli: Cli, port: string): DetourKeeper {
  const note = stateNote(cli, 'bus-rate-*.txt', port);
  return {
    async recall() {
      const [, home, away] = /^version 1 home (\d+) away (\d+)$/m.exec((await note.read())?.text ?? '') ?? [];
      return home && away ? { home: Number(home), away: Number(away) } : undefined;
    },
    keep: ({ home, away }) => note.write(`version 1 home ${home} away ${away}\n`, "the controller's bus rate"),
    discard: note.discard,
  };
}
