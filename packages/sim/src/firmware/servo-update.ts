// Manage mode's UPDATE: sends the image staged in flash to each servo's own boot loader.
import { bytesOf, sumOf } from '@cm2/core/bytes';
import { rateOfDivisor } from '@cm2/core/dynamixel/baud';
import { BROADCAST_ID, Instruction } from '@cm2/core/dynamixel/packet';
import { Address } from '@cm2/core/dynamixel/register';
import { REGIONS, SERVO_IMAGE_BYTES } from '@cm2/core/flash/map';
import type { Machine, Routine } from '../board/machine';
import type { BusMaster } from './bus-master';
import { decimal3, ratesLine } from './greeting';

const [FAST, SLOW] = [1, 34];
const PAUSE_TIME = 0x2d;
const BOOT_FLAG = 0xfa;
const KEY = [0xf0, 0x55, 0x0f, 0xaa];
const QUIET_MS = 430;
const TRIES = 3;

export function* updateServos(machine: Machine, master: BusMaster, first: number, last: number): Routine {
  // Gathers the servos of both factory rates at 1 Mbit/s.
  for (const [from, to] of [
    [FAST, SLOW],
    [SLOW, FAST],
  ] as const) {
    machine.bus.baud = rateOfDivisor(from);
    yield* master.write(BROADCAST_ID, Address.BAUD, 1, to);
    yield 10;
  }
  machine.setBusDivisor(FAST);
  const present: number[] = [];
  for (let id = 0; id < 128; id++) if (yield* master.ping(id)) present.push(id);

  for (const id of present.filter((found) => found >= first && found <= last)) {
    yield* machine.pc.write(`\r\n ID:${decimal3(id)}`);
    for (const other of present) if (other !== id) yield* systemWrite(master, other, PAUSE_TIME, 0x05);
    yield* systemWrite(master, id, BOOT_FLAG, 0xff);
    if (yield* systemWrite(master, id, PAUSE_TIME, 0xfe)) yield* sendImage(machine, master, id);
    else yield* machine.pc.write(' Error1[Check Dynamixel Version is more than 3]');
  }
  yield* machine.pc.write(ratesLine(machine));
}

function* systemWrite(master: BusMaster, id: number, address: number, value: number): Routine<boolean> {
  yield* master.exchange(id, Instruction.SYSTEM_WRITE, [address, value, ...KEY], 1);
  yield 5;
  return (yield* master.read(id, address, 1)) === value;
}

function* sendImage(machine: Machine, master: BusMaster, id: number): Routine {
  const { pc, bus, board } = machine;
  // The wait for the first byte has no time limit, so a servo that says nothing hangs the controller.
  function* tell(bytes: Iterable<number>): Routine<string> {
    yield* master.raw(bytes, 0);
    const reply = [yield* bus.key()];
    for (let byte; (byte = yield* bus.read(QUIET_MS)) !== undefined;) reply.push(byte);
    return String.fromCharCode(...reply);
  }
  const image = board.flash.subarray(REGIONS.staging.start, REGIONS.staging.start + SERVO_IMAGE_BYTES);
  yield* pc.write(' Standby. Writing..');
  bus.baud = rateOfDivisor(SLOW);
  yield 100;
  let good = false;
  for (let tried = 0; tried < TRIES && !good; tried++) {
    yield* tell(bytesOf('\r'));
    yield* tell(bytesOf('L'));
    yield* tell([...image, sumOf(image) & 0xff]);
    good = /-(.{8})-\1/.test(yield* tell(bytesOf('V')));
  }
  yield* pc.write(good ? ' Success.' : ' Error.');
  yield* tell(bytesOf('A'));
  yield* tell(bytesOf('G'));
  bus.baud = rateOfDivisor(FAST);
  yield* master.exchange(id, Instruction.DIGITAL_RESET, [], 1);
  yield 300;
}
