import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['out', 'release', 'test-results', '**/*.generated.ts']),
  js.configs.recommended,
  typescript.configs.strict,
  { files: ['*.js', 'scripts/**', 'test/**'], languageOptions: { globals: globals.node } },
);
