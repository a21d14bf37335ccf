# Prints a bash completion. See help.awk. Where it offers nothing, bash offers file names.

function print_case(kind, action,    i, pattern) {
    for (i = 1; i <= options; i++)
        if (value[i] != "" && argument_kind(i) == kind)
            pattern = pattern " | " long[i] (letter[i] == "" ? "" : " | " letter[i])
    if (pattern != "")
        print "    " substr(pattern, 4) ")\n        " action " ;;"
}

END {
    completer = "_" name
    gsub(/-/, "_", completer)
    for (i = 1; i <= options; i++)
        words = join(words, long[i])

    print completer "() {"
    print "    local word=$2 option=$3 choices="
    print "    COMPREPLY=()"
    print "    if [ \"$option\" = = ]; then option=${COMP_WORDS[COMP_CWORD - 2]}; fi"
    print "    case $option in"
    print_case("file", "return")
    print_case("interface", "choices=$(command ls /sys/class/net)")
    print_case("instance", "choices='" instances "'")
    print_case("", "compopt +o default 2>/dev/null")
    print "    *)\n        if [[ $word = -* ]]; then choices='" words "'; fi ;;"
    print "    esac"
    print "    mapfile -t COMPREPLY < <(compgen -W \"$choices\" -- \"$word\")"
    print "}"
    print "complete -o default -F " completer " " name
}
