import { setTimeout } from 'node:timers/promises';

/** Every wait goes through a Clock, so that the virtual robot can run on time of its own. In milliseconds. */
export interface Clock {
  now(): number;
  sleep(ms: number): Promise<void>;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  async sleep(ms) {
    // A timer counts from the start of the event loop's turn and in whole milliseconds, so it can fire early.
    const end = performance.now() + ms;
    do await setTimeout(Math.max(0, end - performance.now()));
    while (performance.now() < end);
  },
};
