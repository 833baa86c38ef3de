import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

// From the inside out: a layer may import only those before it.
const layers = ['core', 'files', 'drive', 'simulator', 'commissioning'];
const entryPoints = ['main', 'preload', 'solver', 'cli'];

const folders = (names) => ({
  regex: `^(\\.\\./)+(electron/)?(${names.join('|')})/`,
  message: 'Imports point inward, to core.',
});
const electron = { regex: '^electron(-log)?($|/)', message: 'Only main, preload and solver know Electron.' };
const inputOutput = { regex: '^(node:|serialport)', message: 'This code does no input or output.' };

function forbid(files, patterns) {
  return { files, rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  globalIgnores(['dist', 'release', 'test-results', '**/*.generated.ts']),
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  svelte.configs.prettier,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['renderer/**', 'tests/window/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['electron/**/*.ts', 'renderer/**/*.ts', 'renderer/**/*.svelte', 'benchmark/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['electron/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  layers.map((layer, index) =>
    forbid(
      [`electron/${layer}/**`],
      [folders([...layers.slice(index + 1), ...entryPoints, 'renderer']), electron, ...(index ? [] : [inputOutput])],
    ),
  ),
  forbid(['electron/cli/**'], [folders(['main', 'preload', 'solver', 'renderer']), electron]),
  forbid(
    ['renderer/**'],
    [
      {
        regex: '/electron/(?!core/|preload/contract)',
        allowTypeImports: true,
        message: 'The window reaches the rest through the contract.',
      },
      electron,
      inputOutput,
    ],
  ),
);
