// CommonJS, because only `require` finds the tools' packages by NODE_PATH.
const js = require('@eslint/js');
const globals = require('globals');

module.exports = [
  js.configs.recommended,
  { files: ['static/*.js'], languageOptions: { sourceType: 'script', globals: globals.worker } },
  { files: ['**/*.mjs'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
