// The library entry: cm2-tools/mtn.
export type { Page, Pose } from '@cm2/core/motion/page';
export { parseMotions, readMotions, type ReadOptions } from './formats/read';
export { type Format, type MotionFile, type MotionPage, type Motions, usedPages } from './motions';
export { flashSegments, planPush, type PushOptions, type PushPlan } from './push-plan';
