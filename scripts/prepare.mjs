// Builds dist/ on `pnpm install`, on `npm pack`, and inside the temporary clone of `npm install -g git+…`.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const { name, packageManager } = JSON.parse(readFileSync('package.json', 'utf8'));
const here = realpathSync('.');

// npm knows nothing of the workspace, and its inner install of a git dependency inherits -g.
if (!existsSync('packages/core/node_modules')) {
  const env = { ...process.env, npm_config_global: 'false', npm_config_location: 'project', CI: 'true' };
  execSync(`npx --yes ${packageManager} install --frozen-lockfile --ignore-scripts --prod=false`, {
    stdio: ['ignore', 2, 2],
    env,
  });
}
await import('./build.mjs');
await import('./build-types.mjs');

// That inner install also leaves the global slot as a link to the clone, which is about to be deleted.
// Put an empty folder back, on the outer run only, and only if the link is ours.
const outerGitRun = /[\\/]git-clone[^\\/]*$/.test(here) && !process.env._PACOTE_NO_PREPARE_;
const prefix = process.env.npm_config_global_prefix;
if (outerGitRun && prefix) {
  const slot = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (lstatSync(slot, { throwIfNoEntry: false })?.isSymbolicLink() && existsSync(slot) && realpathSync(slot) === here) {
    unlinkSync(slot);
    mkdirSync(slot);
  }
}
