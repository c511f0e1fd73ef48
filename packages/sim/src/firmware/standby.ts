// A model of stock firmware 1.15: its way in, and standby.
import { Button } from '@cm2/core/bytecode/items';
import { MODES } from '@cm2/core/controller/probe';
import { type Activity, Cell } from '../board/board';
import { LineInput } from '../board/line-input';
import type { Machine, Routine } from '../board/machine';
import { BusMaster } from './bus-master';
import { greet } from './greeting';
import { manageMode, tossMode } from './manage';
import { playMode, prepareBus } from './play';

const POLL_MS = 50;
const HASHES_TO_RESET = 3;

/** With `resumed`, it takes up that activity in silence. */
export function* firmware(machine: Machine, resumed?: Exclude<Activity, 'loader' | 'custom'>): Routine {
  const { board, pc } = machine;
  if ((board.eeprom[Cell.SELECTED_MODE] ?? 0) >= MODES.length) board.eeprom[Cell.SELECTED_MODE] = 0;
  if (board.eeprom[Cell.BUS_DIVISOR] === 0xff) machine.setBusDivisor(34);
  if (!resumed) pc.post([0xff]);

  const master = new BusMaster(machine);
  let ids: number[] | undefined;
  board.activity = resumed ?? 'standby';
  if (board.activity === 'standby') {
    board.activity = MODES[yield* standby(machine)] ?? 'manage';
    if (board.activity === 'play') yield* prepareBus(machine, master);
    ids = yield* greet(machine, master);
  }
  if (board.activity === 'play') yield* playMode(machine, master, ids ?? (yield* greet(machine, master)));
  else if (board.activity === 'program') yield* programMode(machine);
  else if (board.activity === 'toss') yield* tossMode(machine);
  else yield* manageMode(machine, master, ids);
}

/** Takes one key every 50 ms and answers it with the selected mode. Gives the mode to start. */
function* standby(machine: Machine): Routine<number> {
  const { board, pc } = machine;
  const selected = board.eeprom[Cell.SELECTED_MODE] ?? 0;
  for (let hashes = 0; ;) {
    yield POLL_MS;
    if (board.buttons & Button.start) return selected;
    const byte = pc.poll();
    if (byte === undefined) continue;
    pc.post([selected]);
    const key = String.fromCharCode(byte);
    hashes = key === '#' ? hashes + 1 : 0;
    if (key === '\r') return selected;
    if (key === 'U') pc.flush();
    if (key === '\t') board.eeprom[Cell.SELECTED_MODE] = (selected + 1) % MODES.length;
    if (key === '\t' || hashes === HASHES_TO_RESET) yield* machine.reset(key === '\t' ? 87 : 38);
  }
}

/** Only the way in and out of the motion screen is modelled. */
function* programMode(machine: Machine): Routine {
  const commandLine = '\x02\x1b[35;3f';
  machine.board.emit({ type: 'not-modelled', what: "the firmware's motion screen (use `mtn edit`)" });
  yield* machine.pc.write(`\x1b[2J\x02\x1b[1;1f The virtual robot has no motion screen. Type exit.${commandLine}`);
  const input = new LineInput(machine, 60);
  while ((yield* input.line()).trim().toUpperCase() !== 'EXIT') yield* machine.pc.write(`${commandLine}\x1b[K`);
  yield* machine.reset(35);
}
