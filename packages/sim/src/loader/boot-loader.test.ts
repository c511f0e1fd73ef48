// Needs no dump. The conformance suite goes through far more, against the real loader.
import { expect, it } from 'vitest';
import { seededBytes } from '@test/fuzz';
import { terminal } from '@test/terminal';

const BANNER = '\r\n\n SYSTEM O.K. (CM2+ Boot loader V1.31)\r\n - ';

async function afterReset(keys, atMs = 20) {
  const session = terminal();
  session.board.reset();
  const heard = (await session.type('', atMs)) + (await session.type(keys));
  return { ...session, heard };
}

it.each([
  ['#', 20, `\xff${BANNER}`],
  ['x#', 20, `\xff${BANNER}`],
  ['##x', 20, `\xff${BANNER}x`],
  ['#x', 20, '\xff\xff'],
  ['xx#', 20, '\xff\xff'],
  ['#', 1, '\xff\xff'],
  ['#', 70, '\xff\xff\0'],
])('answers %s at %i ms after a reset', async (keys, ms, heard) => {
  expect((await afterReset(keys, ms)).heard).toBe(heard);
});

it('writes whole pages exactly, calls that an error, and remembers the sum', async () => {
  const { type, board } = await afterReset('#');
  expect(await type('l c000\r')).toBe('l c000\r\n Write Address : 0000C000\r\n Ready..');
  expect(await type(new Uint8Array(512).fill(3))).toBe(
    'Error\r\n Rewriting:0X0000\r\n Size:0X00000200  Checksum:FD-03\r\n - ',
  );
  expect([...board.flash.subarray(0xc1ff, 0xc201)]).toEqual([3, 255]);
  expect(await type('v\r')).toMatch(/Length : 0x00000200\r\n Verified Checksum : 03-\w{8}-000005FD/);
});

it.each([
  ['an LF after the CR is an image for page 0', 'l\r\n', [], 0, [10, 0]],
  ['two arguments load at 0', 'l c000,10\r', [7, 7], 0, [7, 7, 0]],
  ['0x is read as digits', 'l 0xc000\r', [7, 7], 0x1c000, [7, 7, 0]],
  ['an unaligned load lands at the start of a page', 'l c010\r', [7, 7], 0xc000, [7, 7, 0]],
  ['the sum byte takes a page, with stale bytes behind it', 'l c000\r', [...Array(256).fill(1), 0], 0xc100, [0, 1, 1]],
])('has the trap: %s', async (_name, line, data, address, bytes) => {
  const { type, board } = await afterReset('#');
  await type(line);
  await type(Uint8Array.from(data));
  expect([...board.flash.subarray(address, address + bytes.length)]).toEqual(bytes);
});

it('ends a load at 111 ms of silence, and takes the rest as typing', async () => {
  const { type } = await afterReset('#');
  await type('l c000\r');
  await type('a', 108);
  await type('b', 114);
  expect(await type('c')).toMatch(/Size:0X00000002 .* - c$/s);
});

it('crashes on a line of 80 characters, but not of 79', async () => {
  const { type, board } = await afterReset('#');
  expect(await type(`${'#'.repeat(79)}\r`)).toMatch(/#\r\n - $/);
  await type(`${'#'.repeat(80)}\r`);
  expect(board.activity).not.toBe('loader');
});

it('uploads after one long press of START, and prompts after another', async () => {
  const { type, board } = await afterReset('#');
  expect(await type('up a000,2\r')).toContain('Push button');
  board.press(16, 250);
  expect(await type('', 2000)).toBe('\x04\x05');
  board.press(16, 250);
  expect(await type('', 2000)).toBe('\r\n - ');
});

it('writes, shows and clears the EEPROM', async () => {
  const { type } = await afterReset('#');
  await type('eep_dn 10,3\r');
  expect(await type('abc')).toBe('\r\n O.K.\r\n - ');
  await type('clear_eeprom 11,1\r');
  expect(await type('e 10\r')).toContain(' 00000010 : 61 FF 63 FF');
});

it.each([1, 2, 3, 4, 5])('survives noise (seed %i)', async (seed) => {
  const { type, board } = await afterReset('#');
  await type(
    seededBytes(seed, 3000).map((byte) => (byte < 16 ? 13 : byte)),
    1000,
  );
  board.reset();
  await type('', 20);
  expect(await type('#')).toBe(BANNER);
});
