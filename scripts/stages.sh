# shellcheck shell=bash
# Running stages and counting their cases, for the test scripts. Source it after setup.sh.

passed=0
failed=0

# count LOG...: adds up the cases in the output of the C harness and of `pytest -v`.
count() {
    passed=$((passed + $(cat "$@" | grep -cE '^ok [0-9]+|^[^ ]+::.* PASSED')))
    failed=$((failed + $(cat "$@" | grep -cE '^not ok [0-9]+|^[^ ]+::.* (FAILED|ERROR)')))
}

# stage TITLE COMMAND...: a stage that fails without a failed case (a linter, the compiler, a
# crash) counts as one failure.
stage() {
    local failed_before=$failed start=$SECONDS
    say "$1"
    if ! "${@:2}" && [ "$failed" -eq "$failed_before" ]; then
        failed=$((failed + 1))
    fi
    [ "$failed" -eq "$failed_before" ] || echo "FAILED: $1"
    echo "($((SECONDS - start)) s)"
}

# Prints the totals, and succeeds if something passed and nothing failed.
finish() {
    echo "$passed passed, $failed failed"
    [ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
}
