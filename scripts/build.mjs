// Bundles the commands and everything they use into dist/, so that the package has no dependencies to install.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { COMMANDS, LIBRARIES } from './entries.mjs';
import { noticesFor } from './notices.mjs';

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { ...COMMANDS, ...LIBRARIES },
  outdir: 'dist',
  // serialport looks for its binaries in ../prebuilds, so chunks must lie one folder down.
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  metafile: true,
  define: { __dirname: 'import.meta.dirname' },
  // The bundled CommonJS libraries call require() for Node's own modules.
  banner: { js: 'import{createRequire as __cr}from"node:module";const require=__cr(import.meta.url);' },
});

const serialport = createRequire(resolve('packages/core/package.json')).resolve('serialport');
const bindings = createRequire(serialport).resolve('@serialport/bindings-cpp');
cpSync(join(dirname(bindings), '../prebuilds'), 'dist/prebuilds', { recursive: true });
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor(Object.keys(metafile.inputs)));
