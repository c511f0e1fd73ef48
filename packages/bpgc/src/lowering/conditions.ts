// Conditions to tests and jumps.
import type { Link } from '@cm2/core/bytecode/rows';
import { isQuietTest, negate } from '../checks/fold';
import { type Compare, type Condition, constant, type Label } from '../checks/program';
import type { CodeTest } from './code';
import { type Emitter, isDatum, newLabel } from './emitter';

export function lowerTest(out: Emitter, { a, comparison, b }: Compare, link: Link): CodeTest {
  return { a: out.operand(a), comparison, b: out.operand(b), link, origin: out.origin };
}

/**
 * The condition as IF and CONT IF rows, if it can be: they combine strictly from left to right, and read every
 * operand, so only the first may be one whose reading has an effect.
 */
export function asTests(out: Emitter, condition: Condition): CodeTest[] | undefined {
  return flatten(condition, 'then', true)?.map(([compare, link]) => lowerTest(out, compare, link));
}

function flatten(condition: Condition, link: Link, leading: boolean): [Compare, Link][] | undefined {
  if (condition.kind === 'known') return undefined;
  if (condition.kind === 'compare') return leading || isQuietTest(condition) ? [[condition, link]] : undefined;
  const { kind, a, b } = condition;
  // Where nothing has an effect the order is free, so `x or (y and z)` can be `y and z or x`.
  const turned = b.kind !== 'compare';
  const last = turned ? a : b;
  if (last.kind !== 'compare' || !isQuietTest(last)) return undefined;
  const earlier = flatten(turned ? b : a, kind, leading && !turned);
  earlier?.push([last, link]);
  return earlier;
}

/** Jumps if the condition holds, and otherwise goes on. */
export function jumpIf(out: Emitter, condition: Condition, target: Label): void {
  const action = { op: 'JUMP', target } as const;
  if (condition.kind === 'known') {
    if (condition.holds) out.glue(action);
    return;
  }
  const tests = asTests(out, condition);
  if (tests || condition.kind === 'compare') out.add({ guard: 'IF', tests, action, pinned: false });
  else if (condition.kind === 'or') {
    jumpIf(out, condition.a, target);
    jumpIf(out, condition.b, target);
  } else {
    const skip = newLabel();
    jumpIf(out, negate(condition.a), skip);
    jumpIf(out, condition.b, target);
    out.place(skip);
  }
}

/** Any condition as one comparison, by way of a temporary if need be. */
export function asCompare(out: Emitter, condition: Condition): Compare {
  if (condition.kind === 'compare') return condition;
  const a = condition.kind === 'known' ? constant(Number(condition.holds)) : out.temporary();
  if (a.kind === 'variable') {
    const skip = newLabel();
    out.assign(a, constant(0));
    jumpIf(out, negate(condition), skip);
    out.assign(a, constant(1));
    out.place(skip);
  }
  return { kind: 'compare', comparison: '!=', a, b: constant(0) };
}

/** Whether it is one row's test as it stands. */
export function isPlainTest(condition: Condition): boolean {
  return condition.kind === 'compare' && isDatum(condition.a) && isDatum(condition.b);
}
