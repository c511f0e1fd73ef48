// The commands are CommonJS, which Node starts markedly faster than ES modules.
import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { build, transform } from 'esbuild';
import { BUNDLE_OPTIONS } from './bundle-options.mjs';

const AS_COMMONJS = {
  format: 'cjs',
  target: BUNDLE_OPTIONS.target,
  supported: { 'dynamic-import': false },
  // Names are kept, so that a stack trace can still be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
};

/** Alone, a command is cut into fewer files than when it shares them with the others. Gives its source files. */
async function buildCommand(name, entry) {
  // esbuild splits only ES modules, so each chunk is converted afterwards.
  const { outputFiles, metafile } = await build({
    ...BUNDLE_OPTIONS,
    define: {},
    banner: {},
    entryPoints: { [name]: entry },
    // serialport looks for its binaries in ../prebuilds, so chunks must lie one folder down.
    outdir: 'dist/commands',
    splitting: true,
    write: false,
    metafile: true,
  });
  mkdirSync('dist/commands', { recursive: true });
  for (const { path, text } of outputFiles) {
    const { code } = await transform(text, AS_COMMONJS);
    writeFileSync(path, code);
  }
  const launcher = `#!/usr/bin/env node\nrequire('./chunk-loader.cjs').load('./${name}.js');\n`;
  writeFileSync(`dist/${name}.js`, launcher, { mode: 0o755 });
  return Object.keys(metafile.inputs);
}

function precompile() {
  const { scriptOf, SOURCES, COMPILED } = createRequire(import.meta.url)(resolve('dist/chunk-loader.cjs'));
  mkdirSync(COMPILED);
  for (const name of readdirSync(SOURCES)) {
    // Inner functions are compiled too. The flag must be back before saving, or V8 will not take the result.
    setFlagsFromString('--no-lazy');
    const script = scriptOf(name);
    setFlagsFromString('--lazy');
    writeFileSync(join(COMPILED, name), script.createCachedData());
  }
}

/** Builds each of `{ name: entry }`, and gives the source files that went into them. */
export async function buildCommands(commands) {
  const inputs = await Promise.all(Object.entries(commands).map(([name, entry]) => buildCommand(name, entry)));
  copyFileSync('scripts/chunk-loader.cjs', 'dist/chunk-loader.cjs');
  precompile();
  return inputs.flat();
}
