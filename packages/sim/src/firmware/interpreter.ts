// Runs behaviour bytecode straight from flash, as the firmware does, quirks and all.
import {
  COMPARISON_CODES as Compare,
  LINK_CODES as Link,
  MAX_CALL_DEPTH,
  MAX_PROGRAM_BYTES,
  Opcode,
  OperandKind,
  OPERATOR_CODES as Operator,
  RunError,
} from '@cm2/core/bytecode/opcodes';
import { ERASED, REGIONS } from '@cm2/core/flash/map';
import { hexDigits } from '@cm2/core/numbers';
import type { Machine, Routine } from '../board/machine';
import type { Fail, Items } from './items';

const ROW_MS = 0.04;
const STOPPED = 0xffff;

type Operand = readonly [kind: number, first: number, second: number];

const OPERATIONS: Partial<Record<number, (a: number, b: number) => number>> = {
  [Operator['+']]: (a, b) => a + b,
  [Operator['-']]: (a, b) => a - b,
  [Operator['*']]: Math.imul,
  [Operator['/']]: (a, b) => (b === 0 ? 0xffff : a / b),
  [Operator['&']]: (a, b) => a & b,
  [Operator['|']]: (a, b) => a | b,
};

const COMPARISONS: Partial<Record<number, (a: number, b: number) => boolean>> = {
  [Compare['=']]: (a, b) => a === b,
  [Compare['>']]: (a, b) => a > b,
  [Compare['>=']]: (a, b) => a >= b,
  [Compare['<']]: (a, b) => a < b,
  [Compare['<=']]: (a, b) => a <= b,
  [Compare['!=']]: (a, b) => a !== b,
};

export class Interpreter {
  private offset = 0;
  private opcode = 0;
  /** The one result flag, and how the last condition asked to be joined to the next. */
  private flag = false;
  private link: number = Link.then;
  private readonly variables = new Uint16Array(256);
  private readonly calls: { offset: number; flag: boolean }[] = [];
  private readonly items: Items;

  constructor(
    private readonly machine: Machine,
    makeItems: (fail: Fail) => Items,
  ) {
    this.items = makeItems((code, detail) => this.fail(code, detail));
  }

  /** An error is printed and the program carries on. */
  *run(): Routine {
    while (this.offset < MAX_PROGRAM_BYTES) {
      const opcode = (this.opcode = this.byte());
      if (opcode < Opcode.IF) yield* this.action(opcode, true);
      else if (opcode === Opcode.ELSE) yield* this.action(this.byte(), !this.flag);
      else if (opcode <= Opcode.CONT_IF) yield* this.condition(opcode);
      else yield* this.fail(RunError.BAD_ROW);
      yield ROW_MS;
    }
  }

  private *condition(opcode: number): Routine {
    const a = yield* this.read(this.operand());
    const compare = COMPARISONS[this.byte()];
    const b = yield* this.read(this.operand());
    if (!compare) yield* this.fail(RunError.BAD_COMPARISON);
    const holds = compare?.(a, b) ?? false;
    // An ELSE IF that is passed over leaves the flag true, and a CONT IF after it then combines with that.
    const passedOver = opcode === Opcode.ELSE_IF && this.flag;
    if (opcode !== Opcode.CONT_IF) this.flag = passedOver || holds;
    else if (this.link === Link.and) this.flag &&= holds;
    else if (this.link === Link.or) this.flag ||= holds;
    else yield* this.fail(RunError.STRAY_CONT_IF);
    this.link = this.byte();
    if (this.link === Link.then) yield* this.action(this.byte(), this.flag && !passedOver);
  }

  /** Reads an action's operands, and carries it out if `enabled`. END ends the program in either case. */
  private *action(opcode: number, enabled: boolean): Routine {
    this.opcode = opcode;
    if (opcode === Opcode.END) this.offset = STOPPED;
    else if (opcode === Opcode.LOAD) {
      const [target, source] = [this.operand(), this.operand()];
      if (enabled) yield* this.write(target, yield* this.read(source));
    } else if (opcode === Opcode.COMPUTE) {
      const [target, a, operation, b] = [this.operand(), this.operand(), OPERATIONS[this.byte()], this.operand()];
      if (!enabled) return;
      const values = [yield* this.read(a), yield* this.read(b)] as const;
      if (operation) yield* this.write(target, operation(...values) & 0xffff);
      else yield* this.fail(RunError.BAD_OPERATOR);
    } else if (opcode === Opcode.JUMP || opcode === Opcode.CALL) {
      const target = this.operand();
      if (enabled) yield* this.branch(yield* this.read(target), opcode === Opcode.CALL);
    } else if (opcode === Opcode.RETURN) {
      if (enabled) yield* this.leave();
    } else if (opcode !== Opcode.START && opcode !== ERASED) yield* this.fail(RunError.BAD_ACTION);
  }

  private *branch(target: number, isCall: boolean): Routine {
    if (isCall && this.calls.length === MAX_CALL_DEPTH) yield* this.fail(RunError.CALL_TOO_DEEP);
    else if (isCall) this.calls.push({ offset: this.offset, flag: this.flag });
    this.offset = target;
  }

  private *leave(): Routine {
    const caller = this.calls.pop();
    if (!caller) yield* this.fail(RunError.RETURN_WITHOUT_CALL);
    this.offset = caller?.offset ?? STOPPED;
    this.flag = caller?.flag ?? this.flag;
  }

  private *read(operand: Operand): Routine<number> {
    const [kind, low, high] = operand;
    if (kind < OperandKind.CONSTANT) return yield* this.items.read(...this.itemOf(operand));
    if (kind === OperandKind.VARIABLE) return this.variables[low + 256 * high] ?? 0;
    return kind === OperandKind.CONSTANT ? low + 256 * high : 0;
  }

  private *write(operand: Operand, value: number): Routine {
    const [kind, low, high] = operand;
    if (kind < OperandKind.CONSTANT) yield* this.items.write(...this.itemOf(operand), value);
    else if (kind === OperandKind.VARIABLE) this.variables[low + 256 * high] = value;
    else if (kind === OperandKind.CONSTANT) yield* this.fail(RunError.WRITE_TO_CONSTANT);
  }

  private itemOf([kind, id, address]: Operand): [id: number, address: number] {
    const resolve = (bit: number, byte: number): number => (kind & bit ? (this.variables[byte] ?? 0) & 0xff : byte);
    return [resolve(OperandKind.VARIABLE_ID, id), resolve(OperandKind.VARIABLE_ADDRESS, address)];
  }

  private byte(): number {
    return this.machine.board.flash[REGIONS.behavior.start + this.offset++] ?? ERASED;
  }

  private operand(): Operand {
    return [this.byte(), this.byte(), this.byte()];
  }

  private fail(code: number, detail = ''): Routine {
    return this.machine.pc.write(
      `\r\n ERROR:${hexDigits(code, 4)}[${hexDigits(this.offset, 4)}:${hexDigits(this.opcode, 2)}]${detail}`,
    );
  }
}
