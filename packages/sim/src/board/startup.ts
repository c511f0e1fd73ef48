// Decides what executes after a reset and after the boot loader's jump.
import { REGIONS } from '@cm2/core/flash/map';
import { firmware } from '../firmware/standby';
import { bootLoader } from '../loader/boot-loader';
import type { Activity, Board, Processor } from './board';
import { hasBuiltInFirmware } from './built-in-flash';
import { Machine } from './machine';

export function fromReset(board: Board): Processor {
  return new Machine(board, (machine) => bootLoader(machine, jump));
}

/** Takes up a saved robot where it was. A behaviour program starts again from its first row. */
export function resume(board: Board, activity: Activity): void {
  if (activity === 'loader') board.run(() => new Machine(board, (machine) => bootLoader(machine, jump, 'at-prompt')));
  else if (activity === 'custom' || !hasBuiltInFirmware(board.flash)) jump(board, 0);
  else board.run(() => new Machine(board, (machine) => firmware(machine, activity)));
}

function jump(board: Board, address: number): void {
  if (address === REGIONS.loader.start) board.run(fromReset);
  else if (address === 0 && hasBuiltInFirmware(board.flash))
    board.run(() => new Machine(board, (machine) => firmware(machine)));
  else {
    board.activity = 'custom';
    board.emit({ type: 'not-modelled', what: 'running AVR machine code' });
    board.run(() => ({ fromPc: () => undefined, fromBus: () => undefined, halt: () => undefined }));
  }
}
