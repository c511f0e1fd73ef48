import type { Tool } from '@cm2/cli-kit/run-tool';

export const cmflash: Tool = {
  name: 'cmflash',
  description: 'Flash, back up and talk to a ROBOTIS CM-2+ or CM-5',
  examples: ['cmflash ports', 'cmflash read --at behavior --length 256 -o program.bin -p sim'],
  commands: {
    read: () => import('./commands/read'),
    ports: () => import('./commands/ports'),
  },
};
