# shellcheck shell=bash
# Bash completion. scripts/reference puts _oledcheck_options, _oledcheck_chips and _oledcheck_buses before it.
_oledcheck() {
    local word=${COMP_WORDS[COMP_CWORD]} choices
    case ${COMP_WORDS[COMP_CWORD - 1]} in
    --chip | spec) choices=$(_oledcheck_chips) ;;
    --bus) choices=$(_oledcheck_buses) ;;
    --timing) choices="min relaxed random" ;;
    *)
        if ((COMP_CWORD == 1)); then
            choices=$(_oledcheck_options)
        elif [[ $word == -* ]]; then
            choices=$(_oledcheck_options "${COMP_WORDS[1]}")
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "${choices-}" -- "$word")
}
complete -o default -F _oledcheck oledcheck
