import { expect, test } from 'vitest';
import { seeded } from '@test/fuzz';
import { decodeRow } from './decode';
import { encodeRow } from './rows';

const bytes = (hex) => Uint8Array.from(Buffer.from(hex.replaceAll(' ', ''), 'hex'));

test('a test with an item, a variable ID and an action', () => {
  expect(decodeRow(bytes('81 02 03 24 02 04 00 02 00 07'), 0)).toEqual({
    end: 10,
    row: {
      guard: 'ELSE_IF',
      test: {
        a: { kind: 'item', id: { kind: 'variable', value: 3 }, address: { kind: 'constant', value: 36 } },
        comparison: '>=',
        b: { kind: 'constant', value: 512 },
        link: 'then',
      },
      action: { op: 'RETURN' },
    },
  });
});

test.each([
  ['FF', 'has FF where its command belongs'],
  ['02 05 00', 'is cut short'],
  ['01 06 00 00', 'has 06 where a kind of operand belongs'],
  ['82 80', 'has 80 where its command belongs'],
])('%s %s', (hex, fault) => expect(decodeRow(bytes(hex), 0)).toEqual({ fault }));

test('whatever decodes encodes to the same bytes', () => {
  const next = seeded(1);
  const likely = [0, 0, 0, 1, 1, 2, 2, 3, 4, 5, 6, 7, 0x10, 0x11, 0x80, 0x81, 0x82, 0x83, 0xff];
  let rows = 0;
  for (let tries = 0; tries < 3000; tries++) {
    const input = Uint8Array.from({ length: 20 }, () => likely[next(likely.length)]);
    const decoded = decodeRow(input, 0);
    if ('fault' in decoded) continue;
    const again = [];
    encodeRow(decoded.row, again);
    expect(again).toEqual([...input.subarray(0, decoded.end)]);
    rows++;
  }
  expect(rows).toBeGreaterThan(500);
});
