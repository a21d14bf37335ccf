# Prints a man page. See help.awk. Takes the variables version, programs and docs.

function roff(text) {
    gsub(/\\/, "\\(rs", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    gsub(/`/, "\\(ga", text)
    return "\\&" text
}

function print_options(    i, title) {
    print ".SH OPTIONS"
    for (i = 1; i <= options; i++) {
        if (group[i] != group[i - 1])
            print ".SS " roff(group[i])
        title = letter[i] == "" ? "" : "\\fB" roff(letter[i]) "\\fR, "
        title = title "\\fB" roff(long[i]) "\\fR"
        print ".TP\n" title (value[i] == "" ? "" : " \\fI" roff(value[i]) "\\fR")
        print roff(help[i])
    }
}

function print_see_also(    i, count, other) {
    print ".SH SEE ALSO"
    count = split(programs, other, " ")
    for (i = 1; i <= count; i++)
        if (other[i] != name)
            print ".BR " roff(other[i]) " (1),"
    print "and the manual in\n.IR \"" roff(docs) "\" ."
}

END {
    print ".TH " roff(toupper(name)) " 1 \"\" \"ospfkit " version "\" \"ospfkit\""
    print ".nh\n.ad l"
    purpose = tolower(substr(summary[1], 1, 1)) substr(summary[1], 2)
    sub(/\.$/, "", purpose)
    print ".SH NAME\n" name " \\- " roff(purpose)
    print ".SH SYNOPSIS"
    for (i = 1; i <= usages; i++)
        print (i > 1 ? ".br\n" : "") ".B " roff(name) "\n" roff(usage[i])
    print ".SH DESCRIPTION"
    for (i = 1; i <= summaries; i++)
        print roff(summary[i])
    print_options()
    print ".SH EXIT STATUS"
    print ".TP\n0\nDone. Damage that leaves the rest of the input usable is reported, not fatal."
    print ".TP\n1\n" roff("ospf-diff found a difference, or --check found an error.")
    print ".TP\n2\nBad usage, or input that cannot be used."
    print ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nIf set and not empty, output has no colour."
    print ".SH EXAMPLES"
    for (i = 1; i <= examples; i++)
        print ".TP\n\\fB" roff(example[i]) "\\fR\n" roff(effect[i])
    print_see_also()
}
