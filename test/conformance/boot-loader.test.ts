import { test } from 'vitest';
import { seededBytes } from '@test/fuzz';
import { ENTER_LOADER, expectSameDialogue, MODE, START, together } from './dialogue';
import { conformance } from './twins';

const data = (length) => seededBytes(length, length);
const summed = (length, error = 0) =>
  Uint8Array.of(
    ...data(length),
    data(length).reduce((a, b) => a + b, error),
  );
const lines = (...commands) => commands.map((command) => `${command}\r`);

/** Our banner names the same board, but our help is our own. */
const HELP = { mask: (text) => text.replace(/^help[^]*(\r\n - )$/, '$1') };
/** VERIFY sums the flash from address 0, where the model has its stand-in. */
const FIRMWARE_SUM = { mask: (text) => text.replace(/-[0-9A-F]{8}-/, '-') };
/** A byte that arrives just as an SPM is due spoils that page, which is then written again. The model never does. */
const RETRIES = { mask: (text) => text.replace(/Rewriting:0X000\d/, '') };
/** A whole page first, which stays behind in the page buffer. */
const PRIMED = ['l c000\r', data(256)];

const ENTRY = {
  'one #': [together(MODE, 20, '#')],
  'x and #': [together(MODE, 20, 'x#')],
  '# and x': [together(MODE, 20, '#x')],
  'a # too late in the queue': [together(MODE, 20, 'xx#')],
  'spare keys are echoed': [together(MODE, 20, '##x')],
  'a # too early': [together(MODE, 1, '#')],
  'a # just in time': [together(MODE, 60, '#')],
  'a # too late': [together(MODE, 68, '#')],
  'SYS stays in the loader, APP leaves it': [ENTER_LOADER, ...lines('sys', 'reset', 'app', 'reset')],
};

const AT_THE_PROMPT = {
  'empty and unknown lines': [['\r', '\n', '\r\n', ...lines('###', 'xx', 'd', '  ', ',l', 'flash2')]],
  'line editing': [['ab\bc\r', '\x01\r', '\b\b\0\x1bq\x01', '\b\r']],
  help: [lines('help'), HELP],
  '79 characters': [lines('#'.repeat(79))],
  'a full line with one rubbed out': [[`${'#'.repeat(200)}\b\r`]],
  'flash dumps': [lines('f a000', 'F', 'flash e200', 'f a001', 'f a000,10', 'f 1df00')],
  'EEPROM dumps': [lines('e 0', 'eep', 'eeprom 100', 'e f00', 'x 20', 'e')],
  'dumps of both in turn': [lines('e 100', 'f a000', 'e', 'f')],
  'usage lines': [lines('up', 'up 0', 'eep_up', 'eep_up 1', 'eep_dn', 'eep_dn 1', 'up 1,2,3')],
  'UP waits for START twice': [['up a000,20\r', 'x', START, START], { quietMs: 1200 }],
  EEP_UP: [['eep_up 0,10\r', START, START]],
  EEP_DN: [['eep_dn 10,3\r', 'abc', 'e 0\r']],
  'a long EEP_DN': [['eep_dn 100,110\r', together(data(272), 'lost', 2500), 'e 100\r', 'e 190\r']],
  'CLEAR_EEPROM of a range': [['eep_dn 10,4\r', 'abcd', 'clear_eeprom 11\r', 'clear_eeprom 11,2\r', 'e 0\r']],
  'CLEAR_EEPROM declined': [['clear_eeprom\r', 'n', 'e 0\r']],
  'CLEAR_EEPROM of it all': [['clear_eeprom\r', together('y', 36_000), 'e 0\r', 'reset\r', 'go\r', '\r']],
  'the hidden mode commands': [lines('play', 'toss', 'mon', 'monitor', 'edit', 'dump', 'go')],
  'the long names': [lines('system', 'application')],
  GO: [['go\r', 'a']],
  'GO to the loader': [['g f000\r', 'a']],
  'START types GO': [[START]],
  'GO after MODE selects the next mode': [['go\r', together(MODE, 20, '#'), 'go\r', 'a']],
  RESET: [['reset\r', 'a']],
  'a load with its sum': [['l a000\r', summed(300)]],
  'a load with a wrong sum': [['ld a000\r', summed(300, 1)]],
  'an exact write of whole pages': [['load e200\r', data(1024), 'v\r'], FIRMWARE_SUM],
  'a long load at full speed': [['down e000\r', data(0x4000)], RETRIES],
  'a load at 0, and VERIFY': [['l\r', summed(511), 'v\r', 'verify\r']],
  'VERIFY hangs before the first load': [['v\r']],
  'VERIFY after a reset': [['l\r', summed(511), ENTER_LOADER, 'v\r']],
  'a short press of START is missed': [[together('up 0,1\r', 30, ({ board }) => board.press(16, 100))]],
  'trap: CR LF destroys page 0': [[...PRIMED, 'l\r\n']],
  'trap: the sum byte wipes the next page': [['dn a000\r', summed(256)]],
  'trap: stale bytes fill the last page': [[...PRIMED, 'l a000\r', summed(20)]],
  'trap: a short first load': [['l a000\r', summed(20)]],
  'trap: an unaligned address': [['l a010\r', summed(300)]],
  'trap: 0x is read as digits': [[...PRIMED, 'l 0xa000\r', summed(20)]],
  'trap: two arguments load at 0': [[...PRIMED, 'l a000,10\r', summed(20)]],
  'trap: a load runs into the loader': [['l 1df00\r', summed(600)]],
  'a pause of 105 ms': [[...PRIMED, 'l a000\r', together('\x01\x02', 105, '\x03')]],
  'trap: after 118 ms the rest is typed': [[...PRIMED, 'l a000\r', together('\x01\x02', 118, 'x')]],
  'a cell that will not take its value': [
    ['l a000\r', new Uint8Array(512).fill(0x41)],
    { prepare: ({ board }) => (board.badCell = 0xa123) },
  ],
};

conformance('entering the boot loader', () => {
  test.each(Object.entries(ENTRY))('%s', (_name, steps) => expectSameDialogue(steps));
});

conformance('the boot loader', () => {
  test.each(Object.entries(AT_THE_PROMPT))('%s', (_name, [steps, options]) =>
    expectSameDialogue([ENTER_LOADER, ...steps], options),
  );

  // Where the overrun lands depends on the firmware's code, so only the loss of the prompt is common to both.
  test('trap: 80 characters crash it', () =>
    expectSameDialogue([ENTER_LOADER, '#'.repeat(80), together('\r', 500, MODE, 20, '#')], {
      mask: (text) => text.replace(/^(?!\r\n - )[^]*(?=\xff\r\n\n SYSTEM)/, ''),
    }));
});
