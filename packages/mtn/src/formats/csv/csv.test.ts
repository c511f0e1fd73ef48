import { fuzz } from '@test/fuzz';
import { codesOf, convert, motionSample, parse, posesOf } from '@test/motions';
import { expect, it } from 'vitest';
import { diffMotions } from '../../diff';

const sample = motionSample('trajectory.csv');

it('splits a trajectory over linked pages, with no drift of its clock', async () => {
  const motions = await parse(sample);
  expect(posesOf(motions, 1).slice(3, 5)).toEqual(['614 461/32/0', '649 461/32/0']);
  expect([motions.pages.get(1).next, motions.pages.get(2).poses.length]).toEqual([2, 2]);
  const poses = [...motions.pages.values()].flatMap((page) => page.poses);
  expect(poses.reduce((sum, { pace }) => sum + pace, 0)).toBe(Math.round(2500 / 7.872));
});

it('takes what a European spreadsheet saves', async () => {
  const motions = await parse('\uFEFFMy arm\r\n\r\nTime (s);ID 1;ID 2\r\n0,5;1,5;-30\r\n;;\r\n', { units: 'degrees' });
  expect(posesOf(motions, 1)).toEqual(['517 410/64/0']);
});

it('takes times that rise from 0 for a clock', async () => {
  const motions = await parse('time,1\n0,500\n20,510\n50,520\n');
  expect(posesOf(motions, 1)).toEqual(['500/128/0', '510/20/0', '520/30/0']);
  expect(codesOf(motions.diagnostics)).toEqual(['assumed', 'assumed']);
});

it.each(['ticks', 'degrees'])('gives back all that moves, in %s', async (units) => {
  const yaml = motionSample('motions.yaml')
    .toString()
    .replace(/calibration.*/, '');
  expect(diffMotions(await parse(yaml), await parse(await convert(yaml, 'csv', { units })))).toEqual([]);
});

it.each([
  ['=1+1', "'=1+1"],
  ['007', "'007"],
  ['1/2', "'1/2"],
  ['a,b', '"a,b"'],
  ['2 Bravo', '2 Bravo'],
])('keeps the name %s as text', async (name, cell) => {
  const csv = await convert(JSON.stringify({ servos: 1, pages: [{ name, poses: [{ at: 1, time: 9 }] }] }), 'csv');
  expect(csv.toString()).toBe(`page,name,time,pause,id1\n1,${cell},9,0,1\n`);
  expect((await parse(csv)).pages.get(1).name).toBe(name);
});

it.each([
  ['time,id1\n0.5,512', /in:2:1:.*not a whole number of ticks/],
  ['time,id1\n9,-30', /in:2:3:.*units are degrees/],
  ['time,id1,id2\n9,512', /in:2:.*truncated/],
  ['time,id1,pasue\n9,1,1', /in:1:10:.*unknown column/],
  ['t,id1\n1,1\n0.5,2', /in:3:1:.*earlier/],
  ['time,id1,next\n9,1,1\n9,1,2', /in:3:5:.*an earlier row/],
  ['Dear reader', /no other kind of motion file/],
])('refuses %j', (text, cause) => expect(parse(text)).rejects.toThrow(cause));

it('survives damage', async () => fuzz([sample, await convert(motionSample('motions.yaml'), 'csv')], parse));
