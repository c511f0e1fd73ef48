import { expect, test } from 'vitest';
import { assemble, condition, constant, END, GREATER, IF, jump, load, own, print, THEN } from './bytecode';
import { HUMANOID, playOnBoth } from './playing';
import { conformance, dump } from './twins';

const TICK_MS = 7.872;
/** Some pages link in a circle. They are compared for this long. */
const LIMIT_MS = 20_000;
const SYNC_WRITE = /^\d+: FE 83/;

const header = (page, offset) => dump[0xe000 + 512 * page + offset];
const [POSES, NEXT, EXIT] = [20, 25, 26];
const playable = dump
  ? Array.from({ length: 127 }, (_, index) => index + 1).filter(
      (page) => header(page, POSES) >= 1 && header(page, POSES) <= 7,
    )
  : [];

/** Each goal packet with the tick that it was sent in, counted from the first. */
function byTick({ packets }) {
  const goals = packets.filter(({ text }) => SYNC_WRITE.test(text));
  const others = packets.filter(({ text }) => !SYNC_WRITE.test(text)).map(({ text }) => text);
  const ticked = goals.map(({ at, text }) => ({ tick: Math.floor((at - goals[0].at) / TICK_MS + 0.25), text }));
  const horizon = (LIMIT_MS - 200) / TICK_MS;
  return [...others, ...ticked.filter(({ tick }) => tick < horizon).map(({ tick, text }) => `${tick} ${text}`)];
}

async function expectSameMotion(rows, prepare) {
  const runs = await playOnBoth(assemble(rows), { servos: HUMANOID, limitMs: LIMIT_MS, prepare });
  const [model, real] = runs.map((run) => ({ ended: run.ended, text: run.text, packets: byTick(run) }));
  expect(real.packets.length).toBeGreaterThan(0);
  const differs = real.packets.findIndex((packet, at) => packet !== model.packets[at]);
  const around = ({ packets }) => (differs < 0 ? [] : packets.slice(differs, differs + 3));
  expect(around(model), `from packet ${differs} on`).toEqual(around(real));
  expect({ ...model, packets: model.packets.length }).toEqual({ ...real, packets: real.packets.length });
}

const play = (page) => load(own(24), constant(page));
const until0 = (address, here) => (at) => [
  ...condition(IF, own(address), GREATER, constant(0), THEN),
  ...jump(at(here)),
];

conformance("the dump's motion pages", () => {
  test('the dump has some', () => expect(playable.length).toBeGreaterThan(0));

  test.each(playable)('page %i', (page) => expectSameMotion([play(page), [END]]));

  const timer = (counts) => load(own(33), constant(counts));
  test.each(playable.filter((page) => header(page, NEXT) && header(page, EXIT)))('page %i, stopped', (page) =>
    expectSameMotion([
      timer(1),
      until0(33, 1),
      play(page),
      timer(5),
      until0(33, 4),
      play(0),
      until0(25, 6),
      print(own(24)),
      [END],
    ]),
  );

  test('a calibration, and joints that start elsewhere', () =>
    expectSameMotion([play(playable[0]), until0(25, 1), play(playable[1]), [END]], ({ board, bus }) => {
      const offsets = Int16Array.from({ length: 31 }, (_, id) => 9 * id - 60);
      board.flash.set(new Uint8Array(offsets.buffer), 0xe0c0);
      for (const servo of bus.devices.slice(0, 18)) servo.set('present_position', 50 * servo.id);
    }));

  test('a page with no poses, and requests that are ignored', () =>
    expectSameMotion(
      [play(128), play(127), until0(25, 2), print(own(24)), play(playable[0]), play(playable[1]), [END]],
      ({ board }) => {
        board.flash[0xe000 + 512 * 127 + POSES] = 0;
      },
    ));
});
