import { mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT } from './paths';

const TOOLS = ['bpgc', 'mtn', 'cmflash', 'dxl'];

/** Makes `folder` a project that has the built package installed, and gives an environment with its commands on PATH. */
export function installedEnvironment(folder) {
  const bin = join(folder, 'node_modules/.bin');
  mkdirSync(bin, { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/cm2-tools'));
  for (const tool of TOOLS) symlinkSync(join(ROOT, `dist/${tool}.js`), join(bin, tool));
  // Little else is passed on, so that the caller's CM_PORT, colour and make settings cannot reach the commands.
  return {
    PATH: `${bin}${delimiter}${process.env.PATH}`,
    HOME: folder,
    CM_STATE_DIR: join(folder, '.state'),
    LANG: 'C.UTF-8',
  };
}
