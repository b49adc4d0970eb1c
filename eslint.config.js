import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const unusedVariables = ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }];

export default defineConfig(
  globalIgnores(['**/dist/', '**/.tap/', '**/.cache/', 'coverage/', 'examples/shop/web/api.ts']),
  {
    extends: [js.configs.recommended],
    languageOptions: { globals: globals.node },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      curly: ['error', 'multi-line'],
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-unused-vars': unusedVariables,
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  {
    name: 'source',
    files: ['packages/*/src/**/*.{ts,cts}', 'examples/**/*.ts'],
    ignores: ['**/test/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['./tsconfig.json', './examples/shop/web/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      '@typescript-eslint/no-unused-vars': unusedVariables,
      // Fastify and the validator both tell an async function from a plain one by its keyword.
      '@typescript-eslint/require-await': 'off',
    },
  },
  {
    name: 'published source',
    files: ['packages/*/src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ExportNamedDeclaration > VariableDeclaration[kind="let"]',
          message: 'The bundles read each import once, so an export must not change.',
        },
      ],
    },
  },
  {
    // `require` is the one way to load a dependency synchronously at its first use.
    name: 'lazy loaders',
    files: ['packages/*/src/**/*.cts'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    name: 'type tests',
    files: ['**/test/**/*.ts'],
    extends: [tseslint.configs.recommended],
    rules: {
      // A type test declares values and writes expressions only for the compiler to judge.
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/no-unused-vars': 'off',
    },
  },
  {
    name: 'browser tests',
    files: ['**/*.browser.js'],
    languageOptions: { globals: globals.browser },
  },
);
