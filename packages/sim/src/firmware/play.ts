// Play mode: the behaviour program, the motion player beside it, and the one way to interrupt them.
import { TIMER_COUNT_MS } from '@cm2/core/bytecode/items';
import { rateOfDivisor } from '@cm2/core/dynamixel/baud';
import { BROADCAST_ID } from '@cm2/core/dynamixel/packet';
import { Address } from '@cm2/core/dynamixel/register';
import type { Machine, Routine } from '../board/machine';
import type { BusMaster } from './bus-master';
import { Interpreter } from './interpreter';
import { Items } from './items';
import { MotionTask } from './motion-task';

const LISTEN_EVERY_MS = 8 * TIMER_COUNT_MS;
const LISTEN_MS = 0.2;
const BREAK_KEY = 0x55;

/** A bus at the factory rate of the DX and RX servos is moved to 1 Mbit/s. */
export function* prepareBus(machine: Machine, master: BusMaster): Routine {
  if (machine.bus.baud !== rateOfDivisor(34)) return;
  yield* master.write(BROADCAST_ID, Address.BAUD, 1, 1);
  machine.setBusDivisor(1);
  yield 10;
}

export function* playMode(machine: Machine, master: BusMaster, ids: number[]): Routine {
  yield* master.write(BROADCAST_ID, Address.TORQUE_LIMIT, 2, 0x3ff);
  machine.spawn(listenForBreak(machine));
  yield 100;
  const motion = new MotionTask(machine, master, ids);
  machine.board.emit({ type: 'program-started' });
  yield* new Interpreter(machine, (fail) => new Items(machine, master, motion, ids, fail)).run();
  while (motion.playing) yield 1;
  yield* machine.reset(100);
}

/** The port is switched to the ZIG-100, but for a moment each second. A U heard then resets the board. */
function* listenForBreak(machine: Machine): Routine {
  const { pc } = machine;
  for (;;) {
    yield LISTEN_EVERY_MS - LISTEN_MS;
    pc.flush();
    yield LISTEN_MS;
    if (pc.poll() === BREAK_KEY) yield* machine.reset();
  }
}
