// The commands are CommonJS, which Node starts markedly faster than ES modules.
import { mkdirSync, writeFileSync } from 'node:fs';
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
export async function buildCommand(name, entry) {
  // esbuild splits only ES modules, so each chunk is converted afterwards.
  const { outputFiles, metafile } = await build({
    ...BUNDLE_OPTIONS,
    define: {},
    banner: {},
    entryPoints: { [name]: entry },
    outdir: 'dist',
    // serialport looks for its binaries in ../prebuilds, so chunks must lie one folder down.
    chunkNames: 'commands/[name]-[hash]',
    splitting: true,
    write: false,
    metafile: true,
  });
  mkdirSync('dist/commands', { recursive: true });
  for (const { path, text } of outputFiles) {
    // CommonJS has no top-level await, and nothing follows this one.
    const { code } = await transform(text.replace(/^await main\(/m, 'main('), AS_COMMONJS);
    writeFileSync(path, code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
  }
  return Object.keys(metafile.inputs);
}
