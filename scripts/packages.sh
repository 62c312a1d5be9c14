# shellcheck shell=bash
# The Debian and Ubuntu packages that the scripts need, by purpose. Source it, then: need_packages build run

# An entry is PACKAGE:PROBE. The probe finds it on systems without dpkg: a program, a .h header or a .py module.
declare -A packages=(
    [build]="ninja-build:ninja gcc:cc libc6-dev:stdio.h libpng-dev:png.h libjansson-dev:jansson.h
        libinih-dev:ini.h zlib1g-dev:zlib.h libisal-dev:isa-l.h libzip-dev:zip.h"
    [run]="verilator:verilator g++:c++ make:make gtkwave:vcd2fst ghdl:ghdl"
    [unit]="libcmocka-dev:cmocka.h"
    [test]="python3-pytest:pytest.py python3-pytest-xdist:xdist.py python3-pil:PIL.py
        python3-luma.oled:luma.oled.py sigrok-cli:sigrok-cli time:time lcov:genhtml yosys:yosys
        dpkg-dev:dpkg-shlibdeps pkg-config:pkg-config procps:pgrep
        python3-junitparser:junitparser.py libxml2-utils:xmllint abigail-tools:abidiff"
    [browser]="chromium:chromium"
    [abi]="abigail-tools:abidiff"
    [package]="dpkg-dev:dpkg-shlibdeps"
    [fuzz]="clang:clang libclang-rt-dev:clang python3:python3"
    [bench]="python3:python3 python3-venv:ensurepip.py libpython3-dev:python3-config time:time
        sigrok-cli:sigrok-cli ca-certificates:update-ca-certificates"
    [coverage]="gcovr:gcovr"
    [lint]="clang-format:clang-format clang-tidy:clang-tidy shellcheck:shellcheck python3-mypy:mypy.py
        python3-venv:ensurepip.py ca-certificates:update-ca-certificates"
)

has_apt() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

# is_present PACKAGE PROBE
is_present() {
    if has_apt; then
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
        return
    fi
    case $2 in
    *.h) "${CC:-cc}" -E -include "$2" -x c /dev/null ;;
    *.py) /usr/bin/python3 -c "import ${2%.py}" ;;
    *) command -v "$2" ;;
    esac >/dev/null 2>&1
}

install_packages() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    if ((EUID != 0)); then
        command -v sudo >/dev/null || return
        apt=(sudo "${apt[@]}")
    fi
    echo "Installing: $*"
    # One broken source fails the update, though the others may have all that we need.
    "${apt[@]}" update || true
    "${apt[@]}" install -y --no-install-recommends "$@" >/dev/null
}

# need_packages PURPOSE...: installs what is missing, or lists it and exits with status 2.
need_packages() {
    local purpose entry missing=()
    for purpose; do
        for entry in ${packages[$purpose]}; do
            is_present "${entry%%:*}" "${entry#*:}" || missing+=("${entry%%:*}")
        done
    done
    ((${#missing[@]} > 0)) || return 0
    has_apt && install_packages "${missing[@]}" && return
    echo "Install these packages (as Debian names them), then run $0 again: ${missing[*]}" >&2
    exit 2
}
