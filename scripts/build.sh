# shellcheck shell=bash
# Source it from the top of the checkout, then: build TARGET...

# Builds afresh if CC, CFLAGS or LDFLAGS have changed. Ninja's output is shown on a terminal, or on failure.
build() {
    local output
    ninja build/toolchain >/dev/null || ninja -t clean >/dev/null
    if [[ -t 1 ]]; then
        ninja "$@"
    elif ! output=$(ninja "$@"); then
        echo "$output"
        return 1
    fi
}
