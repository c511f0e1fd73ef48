import { robotWith } from '@test/servos';
import { describe, expect, test } from 'vitest';

/** Talks in raw bytes, so that none of the product's bus code is involved. */
function wired(servos, adapter, baud) {
  const { robot, devices } = robotWith(servos, { adapter });
  const link = robot.connect('bus', { baud });
  const packet = (id, ...rest) => {
    const body = [id, rest.length + 1, ...rest];
    return [0xff, 0xff, ...body, ~body.reduce((sum, byte) => sum + byte) & 0xff];
  };
  const send = async (bytes, ms = 3) => {
    await link.write(Uint8Array.from(bytes));
    await link.clock.sleep(ms);
    return [...(await link.read(0))];
  };
  return { link, device: devices[0], packet, send, ask: (...body) => send(packet(...body)) };
}

describe('a device', () => {
  test("gives the manual's replies", async () => {
    const { send } = wired([{ id: 1, set: { present_temperature: 32 } }]);
    expect(await send([0xff, 0xff, 1, 2, 1, 0xfb])).toEqual([0xff, 0xff, 1, 2, 0, 0xfc]);
    expect(await send([0xff, 0xff, 1, 4, 2, 0x2b, 1, 0xcc])).toEqual([0xff, 0xff, 1, 3, 0, 0x20, 0xdb]);
  });

  test('complains of a wrong checksum, an unknown instruction and an idle ACTION', async () => {
    const { send, ask, packet } = wired([1]);
    expect(await send([0xff, 0xff, 1, 2, 1, 0])).toEqual(packet(1, 0x10));
    expect([await ask(1, 0x55), await ask(1, 5)]).toEqual([packet(1, 0x40), packet(1, 0x40)]);
  });

  test('answers an ID write as the old ID, and is then deaf for 6 ms', async () => {
    const { ask, packet } = wired([1]);
    expect([await ask(1, 3, 3, 7), await ask(7, 1)]).toEqual([packet(1, 0), []]);
    await ask(9, 1);
    expect([await ask(7, 1), await ask(1, 1)]).toEqual([packet(7, 0), []]);
  });

  test.each([
    [0, [6, 0, 0]],
    [1, [6, 7, 0]],
    [2, [6, 7, 6]],
  ])('at return level %i, answers ping, read and write with %j bytes', async (level, lengths) => {
    const { ask, device } = wired([{ id: 1, set: { status_return_level: level } }]);
    expect([await ask(1, 1), await ask(1, 2, 25, 1), await ask(1, 3, 25, 1)].map(({ length }) => length)).toEqual(
      lengths,
    );
    expect(device.get('led')).toBe(1);
  });

  test('obeys a broadcast and a sync write in silence', async () => {
    const { ask, device } = wired([1]);
    expect([await ask(254, 3, 25, 1), await ask(254, 0x83, 32, 1, 2, 9, 1, 7)]).toEqual([[], []]);
    expect([device.get('led'), device.get('moving_speed')]).toEqual([1, 7]);
  });

  test('holds a REG_WRITE until ACTION', async () => {
    const { ask, device } = wired([1]);
    await ask(1, 4, 25, 1);
    expect([device.get('led'), device.get('registered')]).toEqual([0, 1]);
    await ask(254, 5);
    expect([device.get('led'), device.get('registered')]).toEqual([1, 0]);
  });

  test('when locked takes only addresses 24-35, until a power cycle', async () => {
    const { ask, packet, device } = wired([{ id: 1, set: { lock: 1 } }]);
    expect([await ask(1, 3, 48, 64, 0), await ask(1, 3, 25, 1)]).toEqual([packet(1, 8), packet(1, 0)]);
    device.powerCycle();
    expect(await ask(1, 3, 48, 64, 0)).toEqual(packet(1, 0));
  });

  test("goes back to ID 1 and its model's rate on a reset", async () => {
    const { ask, packet, device } = wired([{ id: 9, model: 'RX-28', set: { max_torque: 5 } }]);
    expect(await ask(9, 6)).toEqual(packet(9, 0));
    expect([device.id, device.baud, device.get('max_torque')]).toEqual([1, 57_142, 1023]);
  });

  test.each([
    [57_600, 6],
    [58_800, 6],
    [59_000, 0],
  ])('at 57142 bit/s, answers %i with %i bytes', async (baud, length) => {
    expect(await wired([{ id: 1, baud: 57_142 }], {}, baud).ask(1, 1)).toHaveLength(length);
  });
});

describe('the line', () => {
  test('garbles two servos with one ID, and a reply that is talked over', async () => {
    const twins = wired([1, 1]);
    expect(await twins.ask(1, 1)).not.toEqual(twins.packet(1, 0));
    const { send, packet } = wired([{ id: 1, set: { return_delay_time: 0 } }]);
    expect(await send([...packet(1, 1), ...packet(2, 1)])).not.toEqual(packet(1, 0));
  });

  test('can echo, add a stray byte and hold replies back', async () => {
    const { ask, packet, link } = wired([1], { echo: true, strayBytes: true, latencyMs: 16 });
    expect(await ask(1, 1)).toEqual([]);
    expect([...(await link.read(100))]).toEqual([...packet(1, 1), 0, ...packet(1, 0)]);
    expect(link.clock.now()).toBe(16);
  });
});

describe('a motor', () => {
  test('travels at its set speed, and keeps within its angle limits', async () => {
    const { ask, packet, device, link } = wired([{ id: 1, set: { ccw_angle_limit: 900 } }]);
    expect(await ask(1, 3, 30, 255, 3, 100, 0)).toEqual(packet(1, 2));
    await link.clock.sleep(997);
    // 11.1 rpm is 66.6° in a second, or 227 steps.
    expect([device.get('present_position'), device.get('moving')]).toEqual([739, 1]);
    await link.clock.sleep(1000);
    expect([device.get('present_position'), device.get('moving')]).toEqual([900, 0]);
  });

  test('in wheel mode turns the way that bit 10 says', async () => {
    const { ask, device, link } = wired([{ id: 1, set: { ccw_angle_limit: 0 } }]);
    await ask(1, 3, 32, 100, 4);
    await link.clock.sleep(997);
    expect([device.get('present_position'), device.get('present_speed')]).toEqual([285, 1124]);
  });
});

test('a sensor compares, and forgets a remote-control value once it is read', async () => {
  const { ask, device } = wired([
    { id: 100, model: 'AX-S1', set: { ir_center: 200, light_right: 200, remocon_rx: 5 } },
  ]);
  expect(['obstacle_detected', 'light_detected', 'remocon_arrived'].map((name) => device.get(name))).toEqual([2, 4, 1]);
  await ask(100, 2, 48, 2);
  expect(device.get('remocon_arrived')).toBe(0);
});
