import { expect, test } from 'vitest';
import { seededBytes } from '@test/fuzz';
import { PlayOutput } from './play-output';

const print = (text) => ({ type: 'print', text });

const STREAM = [
  ['    1', print('    1')],
  ['\r\n', print('\n')],
  ['65535', print('65535')],
  ['   20', print('   20')],
  ['\r\n ERROR:8100[000E:02]009 002 036 002 ', { type: 'error', code: 0x8100, offset: 14, detail: [9, 2, 36, 2] }],
  ['  255', print('  255')],
  ['\r\n', print('\n')],
  ['\r\n ERROR:8002[0029:02]', { type: 'error', code: 0x8002, offset: 41, detail: [] }],
  ['[Invalid Page Read:007F]$', { type: 'invalid-page', page: 127 }],
  ['!\b!\b\xffU\xff\0\xff\0', { type: 'remocon', value: 65535 }],
  ['\xffU1\xce \xdf', { type: 'remocon', value: 0x2031 }],
  ['    3', print('    3')],
  ['\r\n', print('\n')],
  ['\xff\xff', { type: 'reset' }],
];
const TEXT = STREAM.map(([text]) => text).join('');
const EVENTS = STREAM.map(([, event]) => event);

function eventsOf(pieces) {
  const output = new PlayOutput();
  return pieces.flatMap((piece) => output.push(piece));
}

test('input cut anywhere gives the same events', () => {
  for (let cut = 0; cut <= TEXT.length; cut++) expect(eventsOf([TEXT.slice(0, cut), TEXT.slice(cut)])).toEqual(EVENTS);
  expect(eventsOf([...TEXT])).toEqual(EVENTS);
});

test('a line end is held until the line is quiet, since an error starts with one', () => {
  const output = new PlayOutput();
  expect(output.push('    7\r\n')).toEqual([print('    7')]);
  expect(output.pause()).toEqual([print('\n')]);
});

test("the motion player's complaint may fall inside a number or before its line end", () => {
  expect(eventsOf([...'   1[Invalid Page Read:0009]$2\r$\n    5$\r\n\xff\xff'])).toEqual([
    { type: 'invalid-page', page: 9 },
    ...['   12', '\n', '    5', '\n'].map(print),
    { type: 'reset' },
  ]);
});

test('it finds its feet again after noise', () => {
  for (let seed = 0; seed < 100; seed++) {
    const noise = Buffer.from(seededBytes(seed, 60)).toString('latin1');
    expect(eventsOf([noise, 'x'.repeat(48), '   42']).at(-1)).toEqual(print('   42'));
  }
});
