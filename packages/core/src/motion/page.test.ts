import { seededBytes } from '@test/fuzz';
import { expect, it } from 'vitest';
import { decodeOffsets, encodeOffsets, zeroCalibration } from './calibration';
import { byId, decodePage, encodePage, hasGoodChecksum, newPage } from './page';

it('puts each field where the controller reads it', () => {
  const poses = [{ words: byId((id) => 0x100 + id), pause: 7, pace: 9 }];
  const bytes = encodePage(newPage({ name: 'Bow', repeat: 2, speed: 21, accel: 5, next: 3, exit: 4, poses }));
  expect([...bytes.subarray(0, 27)]).toEqual([
    66,
    111,
    119,
    ...Array(12).fill(0),
    2,
    10,
    0,
    0,
    0,
    1,
    0,
    21,
    0,
    5,
    3,
    4,
  ]);
  expect([bytes[66], bytes[67], bytes[126], bytes[127]]).toEqual([1, 1, 7, 9]);
  expect(bytes.reduce((sum, byte) => sum + byte, 0) % 256).toBe(255);
});

it('gives any bytes back untouched, and reseals them once changed', () => {
  for (let seed = 0; seed < 100; seed++) {
    const bytes = seededBytes(seed, 512).with(20, seed % 8);
    expect(encodePage(decodePage(bytes), bytes)).toEqual(bytes);
    expect(hasGoodChecksum(encodePage({ ...decodePage(bytes), name: 'edited' }, bytes))).toBe(true);
  }
});

it('cuts a long name between characters', () => {
  expect(decodePage(encodePage(newPage({ name: '右アッパーカット' }))).name).toBe('右アッパ');
});

it('reads offsets as signed, "no value" as 0, and an erased page as -1', () => {
  const page = encodeOffsets([0, -3, 0x4000, 20]);
  expect(decodeOffsets(page).slice(0, 4)).toEqual([0, -3, 0, 20]);
  expect([page[0xc2], page[0xc3], hasGoodChecksum(page)]).toEqual([0xfd, 0xff, true]);
  expect(new Set(decodeOffsets(zeroCalibration()))).toEqual(new Set([0]));
  expect(new Set(decodeOffsets(new Uint8Array(512).fill(0xff)))).toEqual(new Set([-1]));
});
