import { expect, test } from 'vitest';
import { assemble, condition, constant, END, GREATER, IF, jump, load, own, print, THEN } from './bytecode';
import { playOnBoth, untimed } from './playing';
import { randomProgram, SERVOS } from './random-program';
import { conformance } from './twins';

const RANDOM_PROGRAMS = 500;
const LIMIT_MS = 30_000;

async function expectSameRun(program, options) {
  const [model, real] = await playOnBoth(program, { servos: SERVOS, limitMs: LIMIT_MS, ...options });
  expect(real.ended).toBe(true);
  expect(untimed(model)).toEqual(untimed(real));
  return { model, real };
}

conformance('random behaviour programs', () => {
  test.each(Array.from({ length: RANDOM_PROGRAMS }, (_, seed) => seed))('seed %i', (seed) =>
    expectSameRun(randomProgram(seed)),
  );
});

conformance("the controller's items", () => {
  const waitFor = (address, here) => (at) => [
    ...condition(IF, constant(1), GREATER, own(address), THEN),
    ...jump(at(here)),
  ];

  test('the timer counts at the same rate', async () => {
    const wait = (here) => (at) => [...condition(IF, own(33), GREATER, constant(0), THEN), ...jump(at(here))];
    const mark = load([0, 254, 25], constant(1));
    const rows = [load(own(33), constant(1)), wait(1), mark, load(own(33), constant(40)), wait(4), mark, [END]];
    const { model, real } = await expectSameRun(assemble(rows));
    const span = ({ packets: [first, second] }) => second.at - first.at;
    expect(span(model)).toBeCloseTo(span(real), 0);
  });

  test.each([1, 2, 4, 8, 16, 31])('buttons %i', async (buttons) => {
    const during = ({ board, timeline }) => timeline.after(50, () => board.press(buttons));
    const { real } = await expectSameRun(assemble([waitFor(32, 0), print(own(32)), [END]]), { during });
    expect(Number(real.text)).toBe(buttons);
  });

  test('remote-control data', async () => {
    const during = ({ board, timeline }) => timeline.after(50, () => board.onRadio(0x1234));
    const rows = [waitFor(30, 0), print(own(30)), print(own(28)), print(own(30)), print(own(29)), [END]];
    const { real } = await expectSameRun(assemble(rows), { during });
    expect(real.text).toContain(' 4660');
  });

  test.each([34, 36, 40])('wireless ID %i, with no module to answer', (address) =>
    expectSameRun([...load(own(address), constant(5)), ...print(own(address)), END]),
  );

  test('erased flash is an error a byte, up to the 8 KiB limit', () => expectSameRun(jump(constant(0x1ff0))));
});
