// Appends code, and lowers values on the way.
import type { Action } from '@cm2/core/bytecode/rows';
import type { Label, StepOrigin, Value, Variable } from '../checks/program';
import type { Datum, Instruction, Operand, Scalar } from './code';

export function newLabel(): Label {
  return { kind: 'label' };
}

export class Emitter {
  readonly code: Instruction[] = [];
  private waiting: Label[] = [];

  /** `origin` is the statement that the next code is for. */
  constructor(public origin: StepOrigin) {}

  /** Whether a label has been placed behind the last instruction. */
  get labelled(): boolean {
    return this.waiting.length > 0;
  }

  place(label: Label): void {
    this.waiting.push(label);
  }

  add(parts: Partial<Instruction>): Instruction {
    const { origin } = this;
    const instruction = { origin, labels: this.waiting, tests: [], pinned: origin.pinned, ...parts };
    this.waiting = [];
    this.code.push(instruction);
    return instruction;
  }

  act(action: Action<Operand>): Instruction {
    return this.add({ action });
  }

  glue(action: Action<Operand>): void {
    this.add({ action, glue: true, pinned: false });
  }

  temporary(): Variable {
    return { kind: 'variable', span: this.origin.span };
  }

  assign(to: Value, from: Value): void {
    this.store(this.operand(to), from);
  }

  /** An operand for `value`. What has to be computed first goes into `scratch`, or a new temporary. */
  operand(value: Value, scratch?: Variable): Datum {
    if (value.kind === 'item') return { kind: 'item', id: this.scalar(value.id), address: this.scalar(value.address) };
    return this.scalar(value, scratch);
  }

  private scalar(value: Value, scratch?: Variable): Scalar {
    if (value.kind === 'constant' || value.kind === 'variable') return value;
    const variable = scratch ?? this.temporary();
    this.store(variable, value);
    return variable;
  }

  private store(to: Datum, from: Value): void {
    if (from.kind !== 'arithmetic') {
      this.act({ op: 'LOAD', to, from: this.operand(from) });
      return;
    }
    // The destination can hold one half on the way, unless the other half still needs its old value.
    const own = to.kind === 'variable' ? to : undefined;
    const a = this.operand(from.a, own && from.a.kind === 'arithmetic' && !mentions(from.b, own) ? own : undefined);
    const b = this.operand(from.b, own && !mentions(a, own) ? own : undefined);
    this.act({ op: 'COMPUTE', to, a, operator: from.operator, b });
  }
}

/** Two names that are fixed to one slot are the same variable. */
function mentions(value: Value, variable: Variable): boolean {
  if (value.kind === 'arithmetic') return mentions(value.a, variable) || mentions(value.b, variable);
  if (value.kind === 'item') return mentions(value.id, variable) || mentions(value.address, variable);
  return value === variable || (value.kind === 'variable' && value.slot !== undefined && value.slot === variable.slot);
}

/** Whether it fits an operand as it stands. */
export function isDatum(value: Value): value is Datum {
  const isScalar = ({ kind }: Value): boolean => kind === 'constant' || kind === 'variable';
  return value.kind === 'item' ? isScalar(value.id) && isScalar(value.address) : isScalar(value);
}
