import type { Tool } from '@cm2/cli-kit/run-tool';

export const dxl: Tool = {
  name: 'dxl',
  description: 'Find, inspect and reprogram Dynamixel servos',
  examples: ['dxl --help'],
  commands: {},
};
