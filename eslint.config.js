import js from "@eslint/js";
import globals from "globals";

export default [
    { ignores: ["**/target/"] },
    js.configs.recommended,
    { rules: { eqeqeq: "error", "no-shadow": "error", "no-var": "error", "prefer-const": "error" } },
    { files: ["device-gateway/**"], languageOptions: { globals: globals.browser } },
    { files: ["examples/**"], languageOptions: { globals: globals.node } },
];
