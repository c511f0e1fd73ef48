import { Controller } from '../../packages/core/src/controller/controller';
import { VirtualRobot } from '../../packages/sim/src/robot';

/** A virtual robot with a Controller on its serial port. `events` gathers the progress. */
export function connectBoard({ robot = new VirtualRobot(), ...options } = {}) {
  const link = robot.connect('controller');
  const events = [];
  const onProgress = (event) => {
    events.push(event);
    options.onProgress?.(event);
  };
  return { robot, board: robot.board, link, events, controller: new Controller(link, { ...options, onProgress }) };
}

/** Passes each byte on its way to the board through `change`, which gives the bytes that arrive in its place. */
export function tamper(link, change) {
  const deliver = link.outgoing.sink;
  let index = 0;
  link.outgoing.sink = (byte, baud) => change(byte, index++).forEach((arriving) => deliver(arriving, baud));
}

/** A valid ATmega128 program of this length that only idles. `seed` fills its tail. */
export function avrImage(length, seed = 0, { vectors = 35, stackTop = 0x10 } = {}) {
  const image = Uint8Array.from({ length }, (_, at) => at * 7 + seed);
  const entry = 2 * vectors;
  for (let vector = 0; vector < vectors; vector++) image.set([0x0c, 0x94, entry, 0], 4 * vector);
  // ldi r29,stackTop; out SPH,r29; cli; rjmp .
  image.set([0xd0 | (stackTop & 15), 0xe0 | (stackTop >> 4), 0xde, 0xbf, 0xf8, 0x94, 0xff, 0xcf], 2 * entry);
  return image;
}
