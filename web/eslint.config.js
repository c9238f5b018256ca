import js from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  js.configs.recommended,
  ...typescript.configs.strict,
  // The type checker knows which names there are.
  { rules: { "no-undef": "off" } },
];
