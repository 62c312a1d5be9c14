# Turns the program's --help pages, one after another, into a reference: awk -v form=man|markdown|bash

function roff(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    return "\\&" text
}

function cell(text) {
    gsub(/\|/, "\\|", text)
    gsub(/`/, "", text)
    return text
}

/^oledcheck [a-z]+: / {
    command = substr($2, 1, length($2) - 1)
    summary = toupper(substr($3, 1, 1)) substr($0, index($0, ": ") + 3) "."
    commands = commands " " command
    part = "details"
    if (form == "man") print ".SS " command "\n" roff(summary)
    if (form == "markdown") print "\n## " command "\n\n" summary
    next
}

/^Usage: / {
    if (form == "man") print ".PP\n.B " roff(substr($0, 8)) "\n.PP"
    if (form == "markdown") print "\n    " substr($0, 8)
    gap = "\n"
    next
}

/^Options:/ { part = "options"; heading = "\n| Option | Does |\n|---|---|\n"; next }
/^Examples:/ { part = "examples"; if (form == "man") print ".PP"; next }
/^$/ || /--help  / { next }

part == "details" && form != "bash" { print (form == "man" ? roff($0) : gap $0); gap = "" }

part == "options" {
    sub(/^ +/, "")
    option = substr($0, 1, index($0, "  ") - 1)
    meaning = substr($0, length(option) + 1)
    sub(/^ +/, "", meaning)
    match(option, /--[a-z-]+/)
    options[command] = options[command] " " substr(option, RSTART, RLENGTH)
    if (form == "man") print ".TP\n.B " roff(option) "\n" roff(meaning)
    if (form == "markdown") print heading "| `" cell(option) "` | " cell(meaning) " |"
    heading = ""
}

part == "examples" && form == "man" { print ".nf\n" roff($0) "\n.fi" }

END {
    if (form != "bash") exit
    print "_oledcheck_options() {\n    case $1 in"
    count = split(commands, names, " ")
    for (i = 1; i <= count; i++) print "    " names[i] ") echo '--help" options[names[i]] "' ;;"
    print "    *) echo '--help --version" commands "' ;;\n    esac\n}"
}
