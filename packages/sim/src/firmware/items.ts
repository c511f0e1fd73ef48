// What a behaviour program's reads and writes of items do.
import { accessWidth, CONTROLLER_ID, ControllerItem as Item, TIMER_COUNT_MS } from '@cm2/core/bytecode/items';
import { RunError } from '@cm2/core/bytecode/opcodes';
import { fromLittleEndian, toLittleEndian } from '@cm2/core/bytes';
import { Instruction } from '@cm2/core/dynamixel/packet';
import type { Machine, Routine } from '../board/machine';
import type { BusMaster } from './bus-master';
import { decimal3 } from './greeting';
import type { MotionTask } from './motion-task';

/** Prints an error line for the row that is running. */
export type Fail = (code: number, detail?: string) => Routine;

/** Where the wireless IDs are kept in EEPROM. */
const ID_CELLS = new Map<number, number>([
  [Item.other_robot_id, 3],
  [Item.my_robot_id, 9],
]);
const VIRTUAL_MODULE_ID = 1;

export class Items {
  private timer = { value: 0, setAt: 0 };
  private radio = { sent: 0, received: 0, arrived: false };

  constructor(
    private readonly machine: Machine,
    private readonly master: BusMaster,
    private readonly motion: MotionTask,
    /** The devices found at the start. */
    private readonly ids: number[],
    private readonly fail: Fail,
  ) {
    machine.board.onRadio = (received) => Object.assign(this.radio, { received, arrived: true });
  }

  *read(id: number, address: number): Routine<number> {
    if (id === CONTROLLER_ID) {
      const value = this.readOwn(address);
      if (value === undefined) yield* this.fail(RunError.BAD_READ_ADDRESS);
      return value ?? 0xffff;
    }
    const width = accessWidth('read', id, address);
    const value = yield* this.master.read(id, address, width);
    if (value === undefined) yield* this.noAnswer(id, Instruction.READ, address, width);
    return value ?? (width === 1 ? 0xff : 0xffff);
  }

  *write(id: number, address: number, value: number): Routine {
    if (id === CONTROLLER_ID) {
      yield* this.writeOwn(address, value);
      return;
    }
    const answered = yield* this.master.write(id, address, accessWidth('write', id, address), value);
    // No answer is expected from a servo or sensor ID that was absent at the start.
    const excused = (id <= 30 || (id >= 100 && id <= 109)) && !this.ids.includes(id);
    if (!answered && !excused) yield* this.noAnswer(id, Instruction.WRITE, address, value & 0xff);
  }

  private noAnswer(...packet: number[]): Routine {
    return this.fail(RunError.NO_ANSWER, packet.map((byte) => `${decimal3(byte)} `).join(''));
  }

  private timerCounts(): number {
    return Math.floor(this.machine.now / TIMER_COUNT_MS);
  }

  private readOwn(address: number): number | undefined {
    const { board } = this.machine;
    const cell = ID_CELLS.get(address);
    if (cell !== undefined) return fromLittleEndian(board.eeprom.subarray(cell, cell + 2));
    switch (address) {
      case Item.motion_page:
        return this.motion.page;
      case Item.motion_playing:
        return Number(this.motion.playing);
      case Item.remocon_tx:
      case Item.remocon_tx + 1:
        return this.radio.sent;
      case Item.remocon_rx:
      case Item.remocon_rx + 1:
        this.radio.arrived = false;
        return this.radio.received;
      case Item.remocon_arrived:
        return Number(this.radio.arrived);
      case Item.aux_led:
        return Number(board.auxLed);
      case Item.button:
        return board.buttons;
      case Item.timer:
        return Math.max(0, this.timer.value - (this.timerCounts() - this.timer.setAt));
      case Item.module_id:
        return VIRTUAL_MODULE_ID;
      default:
        return undefined;
    }
  }

  private *writeOwn(address: number, value: number): Routine {
    const { board, pc } = this.machine;
    const cell = ID_CELLS.get(address);
    const [low, high] = [value & 0xff, value >> 8];
    if (cell !== undefined) board.eeprom.set(toLittleEndian(value, 2), cell);
    else if (address === Item.motion_page) yield* this.motion.request(value);
    else if (address === Item.aux_led) board.setAuxLed(low !== 0);
    else if (address === Item.timer) this.timer = { value, setAt: this.timerCounts() };
    else if (address === Item.print) yield* pc.write(`${value}`.padStart(5));
    else if (address === Item.print_line) yield* pc.write(`${`${value}`.padStart(5)}\r\n`);
    else if (address === Item.remocon_tx || address === Item.remocon_tx + 1) {
      this.radio.sent = value;
      yield* pc.write([0xff, 0x55, low, low ^ 0xff, high, high ^ 0xff]);
    } else yield* this.fail(RunError.BAD_WRITE_ADDRESS);
  }
}
