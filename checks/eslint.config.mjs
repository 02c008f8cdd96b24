// ESLint runs at the top of the checkout, so that it sees all JavaScript. Paths start there.

import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/", "dist/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.nodeBuiltin },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" },
  },
  {
    // These run in a browser, as do the callbacks that tests give to `page.evaluate`.
    files: ["checks/e2e/**", "checks/bench/**", "cli/src/**", "lessons/src/**", "xtask/src/**"],
    languageOptions: { globals: globals.browser },
  },
];
