// How long the controller takes over a pose, in ticks. All of it is integer arithmetic, as in the firmware.
import { NEUTRAL_SPEED, type Page, type Pose } from './page';

/** 16 MHz / 1024 / 123 */
export const TICK_MS = 7.872;
/** What the firmware's division by zero gives. */
const ENDLESS = 0xffff;

export interface PoseTiming {
  /** From leaving the pose before to arriving. 0 if the pose is too short to be sent at all. */
  ticks: number;
  /** Ticks of speeding up, and again of slowing down. */
  ramp: number;
  pause: number;
}

/** `furthest` is the longest way that any connected joint has to go. Only a speed page depends on it. */
export function travelTicks({ timing, speed }: Page, { pace }: Pose, furthest: number): number {
  const scaled = Math.max(1, Math.floor((pace * speed) / NEUTRAL_SPEED));
  return timing === 'time' ? scaled : Math.floor((furthest * 40) / (3 * scaled));
}

export function poseTiming(page: Page, pose: Pose, furthest: number): PoseTiming {
  const ticks = travelTicks(page, pose, furthest);
  const pause = page.speed === 0 ? ENDLESS : Math.floor((pose.pause * NEUTRAL_SPEED) / page.speed);
  if (ticks > 2 * page.accel) return { ticks, ramp: page.accel, pause };
  const ramp = Math.max(0, ticks - 1) >> 1;
  return { ticks: ramp === 0 ? 0 : ticks, ramp, pause };
}
