// `pnpm bench [WORD]`: bundles the benchmark, which uses the packages' sources, and runs it against the built commands.
import { rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { BUNDLE_OPTIONS } from '../bundle-options.mjs';

await import('../build.mjs');
// In dist/chunks it finds the serial binding, as the commands do.
const outfile = 'dist/chunks/bench.js';
await build({ ...BUNDLE_OPTIONS, entryPoints: ['scripts/bench/main.mjs'], outfile });
try {
  await import(pathToFileURL(outfile).href);
} finally {
  rmSync(outfile);
}
