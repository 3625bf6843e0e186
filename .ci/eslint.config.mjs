import js from "@eslint/js";
import globals from "globals";

export default [
  // These are older than the checks. tsconfig.json leaves out the same.
  { ignores: ["**/target/", "**/viewer/{compare,dom,list,main,panels,stepper,timeline,tree}.js"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: { eqeqeq: "error", "prefer-const": "error" } },
  { files: ["**/site/*.js"], languageOptions: { sourceType: "script" } },
];
