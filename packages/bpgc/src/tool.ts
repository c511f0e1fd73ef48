import type { Tool } from '@cm2/cli-kit/run-tool';

export const bpgc: Tool = {
  name: 'bpgc',
  description: 'Compile, test and run behaviour programs for the ROBOTIS CM-2+ and CM-5',
  examples: ['bpgc --help'],
  commands: {},
};
