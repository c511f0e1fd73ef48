// Manage mode and toss mode.
import { toLittleEndian } from '@cm2/core/bytes';
import { MANAGE_LINE_LIMIT } from '@cm2/core/controller/manage';
import { BROADCAST_ID, Instruction } from '@cm2/core/dynamixel/packet';
import { Address } from '@cm2/core/dynamixel/register';
import { LineInput, splitLine } from '../board/line-input';
import type { Machine, Routine } from '../board/machine';
import type { BusMaster } from './bus-master';
import { bothBases, decimal3 } from './greeting';
import { updateServos } from './servo-update';

/** The raw command cannot know how long the reply is, so it waits for this much silence. */
const RAW_PATIENCE_MS = 160;
const NOT_MODELLED = ['D', 'DUMP', 'LED', 'SEARCH', 'HEX', 'RUN', 'L', 'LTOSS', 'ID', 'RESET'];
const HELP = `
 Commands of the virtual manage mode. Numbers are decimal.
 CID id, PING id, SCAN [count], BAUD [divisor], GO position speed, ACTION
 READ address length, WRITE address bytes, REG_WR address bytes, SWR address length id bytes ...
 H bytes (a raw packet), UPDATE id [last id], T (toss mode), EXIT`;

/** `ids` is undefined when the mode is resumed from a saved state. */
export function* manageMode(machine: Machine, master: BusMaster, ids: number[] | undefined): Routine {
  const console = new ManageConsole(machine, master, ids?.[0] ?? 1);
  const input = new LineInput(machine, MANAGE_LINE_LIMIT);
  if (ids) yield* console.prompt();
  for (;;) {
    const [command, words] = splitLine(yield* input.line());
    if (!/^#*$/.test(command))
      yield* console.execute(
        command,
        words.map((word) => parseInt(word, 10) || 0),
      );
    yield* console.prompt();
  }
}

/** Bytes pass both ways, and only a reset ends it. */
export function* tossMode({ board, pc, bus }: Machine): Routine {
  board.activity = 'toss';
  pc.intercept = (byte) => bus.post([byte]);
  bus.intercept = (byte) => pc.post([byte]);
  for (;;) yield Infinity;
}

const listed = (bytes: Iterable<number>): string => Array.from(bytes, (byte) => `${decimal3(byte)} `).join('');

class ManageConsole {
  constructor(
    private readonly machine: Machine,
    private readonly master: BusMaster,
    private id: number,
  ) {}

  prompt(): Routine {
    return this.print(`\r\n [CID:${bothBases(this.id)}] `);
  }

  *execute(command: string, args: number[]): Routine {
    const { machine, id } = this;
    const is = (...names: string[]): boolean => names.includes(command);
    const [first, second = 0] = args;
    if (is('CID')) this.id = (first ?? id) & 0xff;
    else if (is('PING')) yield* this.send(first ?? id, Instruction.PING, []);
    else if (is('READ', 'RD')) yield* this.send(id, Instruction.READ, [first ?? 0, second]);
    else if (is('WRITE', 'WR')) yield* this.send(id, Instruction.WRITE, args);
    else if (is('REG_WR')) yield* this.send(id, Instruction.REG_WRITE, args);
    else if (is('ACTION')) yield* this.send(BROADCAST_ID, Instruction.ACTION, []);
    else if (is('SWR')) yield* this.send(BROADCAST_ID, Instruction.SYNC_WRITE, args);
    else if (is('DRESET')) yield* this.send(first ?? id, Instruction.DIGITAL_RESET, []);
    else if (is('GO')) {
      const words = [...toLittleEndian(first ?? 0, 2), ...toLittleEndian(second, 2)];
      yield* this.send(id, Instruction.WRITE, [Address.GOAL_POSITION, ...words]);
    } else if (is('H')) yield* this.raw(Uint8Array.from(args));
    else if (is('SCAN')) yield* this.scan(Math.min(first ?? BROADCAST_ID, BROADCAST_ID));
    else if (is('BAUD')) yield* this.baud((first ?? 1) & 0xff);
    else if (is('UPDATE') && first === undefined) yield* this.print('\r\n UPDATE [START ID] [END ID]');
    else if (is('UPDATE')) yield* updateServos(machine, this.master, first ?? 0, args.at(-1) ?? 0);
    else if (is('DEC')) yield* this.print('\r\n DECIMAL DISPLAY MODE');
    else if (is('HELP')) yield* this.print(HELP.replaceAll('\n', '\r\n'));
    else if (is('T')) {
      yield* this.print('\r\n Toss Mode\r\n');
      yield* tossMode(machine);
    } else if (is('EXIT')) {
      yield 20;
      yield* this.prompt();
      yield* machine.reset();
    } else {
      if (is(...NOT_MODELLED)) machine.board.emit({ type: 'not-modelled', what: `manage mode's ${command} command` });
      yield* this.print('\r\n  Bad Command');
    }
  }

  private print(text: string): Routine {
    return this.machine.pc.write(text);
  }

  /** Pings and reads are tried twice, and complained of; other packets go once. */
  private *send(id: number, code: number, params: number[]): Routine {
    const insists = id !== BROADCAST_ID && (code === Instruction.PING || code === Instruction.READ);
    const { sent, heard, data } = yield* this.master.exchange(id & 0xff, code, params, insists ? 2 : 1);
    if (insists && !data) yield* this.print(`${'\r\n [Err:RxD Timeout]'.repeat(2)}\r\n Err ID:${bothBases(id)}`);
    yield* this.print(`\r\n ->[Dynamixel]:${listed(sent)} LEN:${bothBases(sent.length)}`);
    yield* this.printReply(heard, id === BROADCAST_ID);
  }

  private *raw(bytes: Uint8Array): Routine {
    yield* this.print(`\r\n ->[Dynamixel]:${listed(bytes)}`);
    yield* this.printReply(yield* this.master.raw(bytes, 255, RAW_PATIENCE_MS), false);
  }

  private printReply(heard: number[], broadcast: boolean): Routine {
    const none = broadcast ? '\r\n No Data[at Broadcast ID 0xFE]' : '\r\n No Data(Check ID, Operating Mode, Baud rate)';
    return this.print(`\r\n <-[Dynamixel]:${heard.length > 0 ? listed(heard) : none} LEN:${bothBases(heard.length)}`);
  }

  private *scan(count: number): Routine {
    let found = 0;
    yield* this.print('\r\n ');
    for (let id = 0; id < count; id++) {
      const present = yield* this.master.ping(id);
      if (present) found++;
      yield* this.print(`[${decimal3(id)}:${present ? 'O' : '-'}]`);
    }
    yield* this.print(`\r\n ${bothBases(found)} Dynamixels Found.`);
  }

  /** Changes every servo that hears it, and then the controller itself. */
  private *baud(divisor: number): Routine {
    yield* this.send(BROADCAST_ID, Instruction.WRITE, [Address.BAUD, divisor]);
    this.machine.setBusDivisor(divisor);
    yield* this.print(`\r\n Baud Reg is changed to ${this.machine.bus.baud}BPS`);
  }
}
