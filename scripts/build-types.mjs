// Bundles the declarations of the library entries. They share chunks, so a class is one type in all of them.
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { LIBRARIES } from './entries.mjs';

const bundle = await rollup({
  input: LIBRARIES,
  external: (id) => !/^(\.|@cm2\/|packages\/)/.test(id) && !/\.ts$/.test(id),
  treeshake: { moduleSideEffects: false },
  plugins: [dts({ respectExternal: true, tsconfig: 'tsconfig.json' })],
});
const { output } = await bundle.write({
  dir: 'dist',
  entryFileNames: '[name].d.ts',
  chunkFileNames: 'lib/[name]-[hash].d.ts',
});

// The package has no dependencies, so the types of a bundled library would not be found by its users.
const own = new Set(output.map(({ fileName }) => fileName));
for (const { fileName, imports } of output) {
  const foreign = imports.filter((id) => !own.has(id) && !id.startsWith('node:'));
  if (foreign.length > 0) throw new Error(`${fileName} shows types of ${foreign.join(', ')}`);
}
