import type { Tool } from '@cm2/cli-kit/run-tool';

export const mtn: Tool = {
  name: 'mtn',
  description: 'Convert, check, edit and transfer ROBOTIS motion files',
  examples: ['mtn --help'],
  commands: {},
};
