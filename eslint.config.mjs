import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const TESTS = ['**/*.test.ts', 'test/**'];

/** What each package may import. A tool uses only tools above it here, so there is no cycle. */
const MAY_USE = {
  core: [],
  sim: ['core'],
  'cli-kit': ['core', 'sim'],
  dxl: ['core', 'sim', 'cli-kit'],
  mtn: ['core', 'sim', 'cli-kit'],
  bpgc: ['core', 'sim', 'cli-kit', 'mtn'],
  cmflash: ['core', 'sim', 'cli-kit', 'mtn', 'bpgc'],
};

const ONLY_ENTRIES = [
  { regex: '^@cm2/(bpgc|mtn|cmflash|dxl)/', message: "Use another tool's library entry only." },
  { regex: '^\\.\\./.*/src/', message: 'Import another package by its name.' },
];
const NO_TERMINAL = [
  {
    regex: '^(commander|@commander-js/|chalk$|ora$|@cm2/cli-kit|node:(process|readline|tty))|/commands/',
    message: 'Only commands and cli-kit know of the terminal.',
  },
];

function restrictImports(name, more = []) {
  const allowed = MAY_USE[name].map((other) => `${other}(/|$)`).join('|') || '$';
  const oneWay = { regex: `^@cm2/(?!${allowed})`, message: 'Imports run one way: tools, cli-kit, sim, core.' };
  return { 'no-restricted-imports': ['error', { patterns: [oneWay, ...ONLY_ENTRIES, ...more] }] };
}

const rooms = Object.keys(MAY_USE).flatMap((name) => [
  { files: [`packages/${name}/src/**`], ignores: TESTS, rules: restrictImports(name) },
  {
    files: [`packages/${name}/src/**`],
    ignores: [...TESTS, 'packages/cli-kit/**', '**/commands/**', 'packages/*/src/{main,tool}.ts'],
    rules: {
      ...restrictImports(name, NO_TERMINAL),
      'no-restricted-properties': [
        'error',
        ...['stdout', 'stderr', 'stdin', 'exit', 'exitCode'].map((property) => ({
          object: 'process',
          property,
          message: 'Only commands and cli-kit print or exit.',
        })),
      ],
    },
  },
]);

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  ts.configs.strict,
  { rules: { 'no-undef': 'off', 'no-control-regex': 'off', eqeqeq: 'error' } },
  {
    files: ['packages/*/src/**/*.ts'],
    ignores: TESTS,
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      'no-console': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unnecessary-condition': ['error', { allowConstantLoopConditions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  rooms,
);
