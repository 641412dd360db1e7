"use strict";
const {configs} = require("@eslint/js");

module.exports = [
    configs.recommended,
    {
        rules: {
            "eqeqeq": "error",
            "max-len": ["error", 100],
            "no-eval": "error",
            "no-var": "error",
            "prefer-const": "error",
            // Text from the user's data must never become markup.
            "no-restricted-properties": ["error", {property: "innerHTML"}, {property: "outerHTML"},
                                         {property: "insertAdjacentHTML"}],
        },
    },
    {
        // The page's scripts share their top-level names, and tsc checks those.
        files: ["src/**/*.js"],
        languageOptions: {sourceType: "script"},
        rules: {"no-undef": "off", "no-unused-vars": ["error", {vars: "local"}]},
    },
    {
        files: ["tests/**/*.cjs"],
        languageOptions: {globals: {Buffer: "readonly", console: "readonly", process: "readonly"}},
    },
];
