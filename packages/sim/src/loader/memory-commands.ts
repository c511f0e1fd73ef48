// The boot loader's dumps, uploads and EEPROM commands. Addresses wrap round at the end of each memory.
import { Button } from '@cm2/core/bytecode/items';
import { MEMORY_SIZES } from '@cm2/core/controller/boot-loader';
import { EEPROM_SIZE, ERASED } from '@cm2/core/flash/map';
import { hexBytes, hexDigits } from '@cm2/core/numbers';
import type { Machine, Routine } from '../board/machine';

const EEPROM_BYTE_MS = 8.5;
const BUTTON_POLL_MS = 10;

function slice(memory: Uint8Array, address: number, length: number): number[] {
  return Array.from({ length }, (_, at) => memory[(address + at) % memory.length] ?? 0);
}

export class Dumper {
  /** The model keeps nothing in RAM. */
  readonly ram = new Uint8Array(MEMORY_SIZES.ram);
  private next = 0;

  constructor(private readonly machine: Machine) {}

  *dump(memory: Uint8Array, address = this.next): Routine {
    if (memory === this.ram) this.machine.board.emit({ type: 'not-modelled', what: 'the contents of RAM' });
    let text = '\r\n';
    for (this.next = address; this.next < address + 128; this.next += 16) {
      const row = slice(memory, this.next, 16);
      const ascii = String.fromCharCode(...row).replace(/[^ -~]/g, '.');
      text += ` ${hexDigits(this.next % memory.length, 8)} : ${hexBytes(row)} ${ascii}\r\n`;
    }
    yield* this.machine.pc.write(text);
  }
}

export function* upload(machine: Machine, memory: Uint8Array, address: number, length: number): Routine {
  yield* machine.pc.write('\r\n Push button when ready...');
  yield* pressOfStart(machine);
  yield* machine.pc.write(slice(memory, address, Math.min(length, memory.length)));
  yield* pressOfStart(machine);
}

function* pressOfStart({ board }: Machine): Routine {
  while (!(board.buttons & Button.start)) yield BUTTON_POLL_MS;
  while (board.buttons & Button.start) yield BUTTON_POLL_MS;
}

export function* receiveEeprom({ board, pc }: Machine, address: number, length: number): Routine {
  yield* pc.write(`\r\n Write Address : ${hexDigits(address, 8)}\r\n Ready`);
  for (let at = 0; at < length; at++) {
    board.eeprom[(address + at) % EEPROM_SIZE] = yield* pc.key();
    if (at % 256 === 255) yield* pc.write('.');
    if (at < length - 1) yield EEPROM_BYTE_MS;
  }
  yield* pc.write('\r\n O.K.');
}

export function* clearEeprom({ board, pc }: Machine, args: number[]): Routine {
  if (args.length < 2) {
    yield* pc.write('\r\n All EEPROM will be erased. Are you sure?(y/N)');
    if (String.fromCharCode(yield* pc.key()).toUpperCase() !== 'Y') return;
  }
  const [address = 0, length = EEPROM_SIZE] = args.length < 2 ? [] : args;
  yield* pc.write('\r\n EEPROM Clearing');
  board.eeprom.fill(ERASED, address, address + length);
  yield Math.min(length, EEPROM_SIZE) * EEPROM_BYTE_MS;
}
