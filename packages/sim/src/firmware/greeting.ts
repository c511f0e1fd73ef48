// What every mode does as it starts.
import { Address } from '@cm2/core/dynamixel/register';
import { hexDigits } from '@cm2/core/numbers';
import { FIRMWARE_BANNERS } from '../board/built-in-flash';
import type { Machine, Routine } from '../board/machine';
import type { BusMaster } from './bus-master';

const SCANNED_IDS = 128;

/** `012` */
export function decimal3(value: number): string {
  return `${value}`.padStart(3, '0');
}

/** `012(0X0C)` */
export function bothBases(value: number): string {
  return `${decimal3(value)}(0X${hexDigits(value, 2)})`;
}

export function ratesLine({ pc, bus }: Machine): string {
  return `\r\n <->PC:${pc.baud} BPS, <->Dynamixel:${bus.baud} BPS`;
}

/** Prints the banner, scans the bus and gives the IDs found. */
export function* greet(machine: Machine, master: BusMaster): Routine<number[]> {
  const { pc, board } = machine;
  yield* pc.write(`\r\n\n ${FIRMWARE_BANNERS[board.name]}${ratesLine(machine)}\r\n ID:`);
  const ids: number[] = [];
  for (let id = 0; id < SCANNED_IDS; id++) {
    if (!(yield* master.ping(id))) continue;
    ids.push(id);
    yield* pc.write(`${decimal3(id)} `);
  }
  for (const id of ids) {
    if (yield* master.read(id, Address.RETURN_DELAY, 1)) yield* master.write(id, Address.RETURN_DELAY, 1, 0);
  }
  yield* pc.write(`\r\n ${bothBases(ids.length)} Dynamixels Found.`);
  return ids;
}
