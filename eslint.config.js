import js from '@eslint/js';
import vitest from '@vitest/eslint-plugin';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** Bars the files under `folder` from importing whatever matches `regex`. */
const bar = (folder, regex, message) => ({
  files: [`${folder}/**/*.ts`],
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

const layers = (...names) => `^(\\.\\./)+(${names.join('|')})/`;
const ABOVE_SHARED = layers('cli', 'infra', 'functions', 'test', 'web');
const STORAGE_CLIENTS = '^@aws-sdk/(client-s3|client-dynamodb|lib-dynamodb|lib-storage)';
const ONE_WAY = 'Imports run one way: cli to infra, and cli, infra, functions and web to shared.';
const STORE_ONLY = `${ONE_WAY} Only shared/store speaks to S3 and DynamoDB.`;

export default defineConfig(
  { ignores: ['dist', 'cdk.out', 'coverage'] },
  js.configs.recommended,
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  bar('cli', `${layers('functions', 'test', 'web')}|${STORAGE_CLIENTS}`, STORE_ONLY),
  bar('infra', layers('cli', 'functions', 'test', 'web'), ONE_WAY),
  bar('functions', `${layers('cli', 'infra', 'test', 'web')}|${STORAGE_CLIENTS}`, STORE_ONLY),
  bar(
    'web',
    `${layers('cli', 'infra', 'functions', 'scripts', 'test')}|^(node:|@aws-)`,
    'web runs in a browser, and imports only from shared.',
  ),
  bar('shared', `${ABOVE_SHARED}|${STORAGE_CLIENTS}`, STORE_ONLY),
  bar('shared/store', ABOVE_SHARED, ONE_WAY),
  bar('shared/tpl', '^(?!\\./)', 'shared/tpl is pure maths and imports nothing else.'),
  bar(
    'shared/indicators',
    `${ABOVE_SHARED}|^@aws-sdk/|^(\\.\\./){2,}|^\\.\\./(?!families|language|maths|stages)[^/]+/`,
    'shared/indicators knows bars, not houses.',
  ),
  {
    files: ['test/**/*.ts'],
    plugins: { vitest },
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-unsafe-argument': 'off',
      '@typescript-eslint/no-unsafe-assignment': 'off',
      '@typescript-eslint/no-unsafe-call': 'off',
      '@typescript-eslint/no-unsafe-member-access': 'off',
      '@typescript-eslint/no-unsafe-return': 'off',
      '@typescript-eslint/restrict-plus-operands': 'off',
      '@typescript-eslint/restrict-template-expressions': 'off',
      'vitest/expect-expect': [
        'error',
        { assertFunctionNames: ['expect*', 'fc.assert', '*.has*', '*.resourceCountIs'] },
      ],
      'vitest/no-disabled-tests': 'error',
      'vitest/no-focused-tests': 'error',
      'vitest/no-identical-title': 'error',
      'vitest/valid-expect': ['error', { maxArgs: 2 }],
    },
  },
);
