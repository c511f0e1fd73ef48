// The library entry: cm2-tools/sim.
export type { BoardEvent } from './board/board';
export type { DeviceDescription, RobotDescription } from './description';
export { openVirtualPort } from './open';
export { type ConnectOptions, type Plug, VirtualRobot } from './robot';
export { readRobotFile } from './robot-file';
