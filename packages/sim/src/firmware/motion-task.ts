import type { Machine, Routine } from '../board/machine';
import type { BusMaster } from './bus-master';

/** The firmware's motion player, as a behaviour program sees it. */
export class MotionTask {
  playing = false;
  /** The page that is playing, or that played last. */
  page = 0;

  constructor(
    private readonly machine: Machine,
    readonly master: BusMaster,
    readonly ids: number[],
  ) {}

  /** A write to the motion page item. */
  *request(page: number): Routine {
    this.page = page;
    this.machine.board.emit({ type: 'not-modelled', what: 'playing motions' });
    yield 0;
  }
}
