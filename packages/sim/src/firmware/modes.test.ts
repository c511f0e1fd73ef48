// Needs no dump. The conformance suite goes through far more, against the real firmware.
import { describe, expect, it } from 'vitest';
import { seeded } from '@test/fuzz';
import { terminal } from '@test/terminal';

const PROMPT = '\r\n [CID:001(0X01)] ';

async function manage(servos) {
  const session = terminal(servos);
  const greeting = await session.type('\r', 1500);
  return { ...session, greeting };
}

describe('standby', () => {
  it('answers a key with the mode, which TAB and MODE both step', async () => {
    const { type, board } = terminal();
    expect([await type('a'), await type('\t'), await type('a')]).toEqual(['\0', '\0\xff\xff', '\x01']);
    board.reset();
    expect([await type(''), await type('a')]).toEqual(['\xff\xff', '\x02']);
  });

  it('sets up a blank EEPROM with the bus at 57142', async () => {
    const { type, board } = terminal();
    board.eeprom.fill(0xff, 0, 0xfff);
    expect(await type('\r', 3000)).toContain('Dynamixel:57142 BPS\r\n ID:\r\n 000(0X00)');
  });
});

describe('manage mode', () => {
  it('greets with the devices found, and zeroes their return delay', async () => {
    const { greeting, robot } = await manage([1, 100].map((id) => ({ id, model: id === 1 ? 'RX-28' : 'AX-S1' })));
    expect(greeting).toBe(
      `\0\r\n\n [CM-2+ Version 1.15]\r\n <->PC:57142 BPS, <->Dynamixel:1000000 BPS\r\n ID:001 100 \r\n 002(0X02) Dynamixels Found.${PROMPT}`,
    );
    expect(robot.servo(100).get('return_delay_time')).toBe(0);
  });

  it.each([
    ['ping', ':255 255 001 002 001 251  LEN:006(0X06)\r\n <-[Dynamixel]:255 255 001 002 000 252  LEN:006(0X06)'],
    ['ping 2', '[Err:RxD Timeout]\r\n [Err:RxD Timeout]\r\n Err ID:002(0X02)'],
    ['rd 3,1', '<-[Dynamixel]:255 255 001 003 000 001 250'],
    ['go 512 80', '255 255 001 007 003 030 000 002 080 000 132'],
    ['action', 'No Data[at Broadcast ID 0xFE]'],
    ['h 255 255 1 2 1 0', '<-[Dynamixel]:255 255 001 002 016 236'],
    ['scan 3', '[000:-][001:O][002:-]\r\n 001(0X01) Dynamixels Found.'],
    ['hex\rread 1e 2', '<-[Dynamixel]:FF FF 01 04 00 00 02 F8'],
    ['baud 34', 'changed to 57142BPS'],
    ['help', 'SEARCH'],
    ['fly', '  Bad Command'],
  ])('answers %s', async (line, reply) => {
    const { type } = await manage();
    expect(await type(`${line}\r`)).toContain(reply);
  });

  it('asks before ID and RESET', async () => {
    const { type, robot } = await manage();
    const [servo] = robot.bus.devices;
    for (const [line, answer, id] of [
      ['id 9', 'n', 1],
      ['id 9', 'y', 9],
      ['reset', 'n', 9],
      ['reset', 'Y', 1],
    ]) {
      expect(await type(`${line}\r`)).toContain('Are you sure');
      expect(await type(answer)).toContain(`[CID:00${id}`);
      expect(servo.id).toBe(id);
    }
  });

  it('dumps the control table in two screens', async () => {
    const { type } = await manage();
    expect(await type('dump\r')).toMatch(/MODEL_NUMBER_L +\(R\) \[000\(0X00\)\]:012\(0X0C\).*Continue\.\.\.$/s);
    expect(await type(' ')).toMatch(/GOAL_POSITION_H +\(R\/W\)\[031\(0X1F\)\]:002/);
  });

  it('blinks one servo after another', async () => {
    const { type, robot } = await manage([1, 2].map((id) => ({ id, model: 'AX-12A' })));
    const lit = () => robot.bus.devices.map((servo) => servo.get('led'));
    await type('led\r', 50);
    expect(lit()).toEqual([1, 0]);
    expect(await type('n', 200)).toBe('\r\n LED Blink ID:002');
    expect(lit()).toEqual([0, 1]);
    expect(await type('q')).toContain(PROMPT);
  });

  it('searches every rate', async () => {
    const { type } = await manage([
      { id: 1, model: 'AX-12A' },
      { id: 2, model: 'AX-12A' },
      { id: 7, model: 'RX-28', baud: 200_000 },
    ]);
    const found = (await type('search\r', 50_000)).match(/BAUD_REG.*/g);
    expect(found).toEqual(['BAUD_REG:001, ID:001', 'BAUD_REG:001, ID:002', 'BAUD_REG:009, ID:007']);
  });

  it('sends the staged image to a servo', async () => {
    const { type, robot, board } = await manage();
    board.flash.fill(5, 0xc000, 0xe000);
    expect(await type('update 1\r', 8000)).toContain('ID:001 Standby. Writing.. Success.');
    expect(robot.servo(1).loader.image).toEqual(new Uint8Array(0x17ff).fill(5));
  });

  it('tosses bytes both ways until a reset', async () => {
    const { type } = await manage();
    await type('t\r');
    expect(await type('exit\r\xff\xff\x01\x02\x01\xfb')).toBe('\xff\xff\x01\x02\x00\xfc');
  });

  it('survives seeded nonsense', async () => {
    const { type, board } = await manage();
    const below = seeded(1);
    const names = 'cid ping rd wr reg_wr act swr go h id reset baud d scan led hex dec dreset'.split(' ');
    for (let lines = 0; lines < 400; lines++) {
      const args = Array.from({ length: below(5) }, () => [below(4), below(300), 254, 4e9, 'x'][below(5)]);
      await type(`${names[below(names.length)]} ${args.join(' ')}\ryq\r`, 300);
    }
    board.reset();
    await type('');
    expect(await type('\r', 20_000)).toContain('Dynamixels Found.');
  });
});

describe('play mode', () => {
  const k = (value) => [4, value & 255, value >> 8];
  const v = (index) => [5, index, 0];
  const print = (operand) => [2, 0, 200, 37, ...operand];
  const [TRUE, FALSE] = [0, 5].map((comparison) => [...k(1), comparison, ...k(1)]);

  async function play(program, ms = 1500) {
    const session = terminal();
    session.board.flash.set([...program, 5], 0xa000);
    session.board.eeprom[0xff3] = 2;
    return { ...session, printed: (await session.type('\r', ms)).split('Found.')[1] };
  }

  it.each([
    ['wraps round', [3, ...v(0), ...k(0), 1, ...k(1), ...print(v(0))], '65535'],
    ['divides by zero', [3, ...v(0), ...k(7), 3, ...k(0), ...print(v(0))], '65535'],
    [
      'runs every ELSE after a false IF',
      [0x80, ...FALSE, 0, 4, 0x82, ...print(k(1)), 0x82, ...print(k(2))],
      '    1    2',
    ],
    ['ends at an END that is not taken', [0x80, ...FALSE, 0, 5, ...print(k(1))], ''],
    [
      'runs ELSE IF ... OR after a taken branch',
      [0x80, ...TRUE, 0, 4, 0x81, ...FALSE, 2, 0x83, ...FALSE, 0, ...print(k(1))],
      '    1',
    ],
    ['refuses a sixth call', [1, 2, 3, 4, 5, 6].flatMap((n) => [6, ...k(4 * n)]), '\r\n ERROR:0009[0015:06]'],
    ['keeps its call stack at variable 50', [6, ...k(4), ...print(v(50))], '    4'],
    ['stops at a stray RETURN', [7, ...print(k(1))], '\r\n ERROR:000A[0001:07]'],
    ['goes on after an error', [2, ...k(1), ...k(1), ...print(k(1))], '\r\n ERROR:0007[0004:02]    1'],
    ['reads 255 from a missing servo', print([0, 9, 25]), '\r\n ERROR:8100[0007:02]009 002 025 001   255'],
    ['writes to a missing servo in silence', [2, 0, 9, 25, ...k(1)], ''],
    ['holds the servos to 80% torque', print([0, 1, 34]), '  819'],
    ['sends remote-control data', [2, 0, 200, 26, ...k(0x0102)], '\xff\x55\x02\xfd\x01\xfe'],
  ])('%s', async (_name, program, printed) => {
    expect((await play(program)).printed).toBe(`${printed}\xff\xff`);
  });

  it('counts its timer down eight times a second', async () => {
    const { type, printed } = await play([2, 0, 200, 33, ...k(16), 0x80, 0, 200, 33, 1, ...k(0), 0, 1, ...k(7)], 2600);
    expect([printed, await type('', 600)]).toEqual(['', '\xff\xff']);
  });

  it('shows the buttons on the LED, and is stopped only by a stream of U', async () => {
    const { type, board } = await play([2, 0, 200, 31, 0, 200, 32, 1, ...k(0)]);
    board.press(8);
    await type('', 50);
    expect(board.auxLed).toBe(true);
    expect(await type('U\r#', 1500)).toBe('');
    expect(await type('U'.repeat(7000), 1200)).toContain('\xff\xff');
  });
});
