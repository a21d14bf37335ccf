# Reads a command's --help, for the file that is given after this one to print.
#   name                                   the command
#   usage[1..usages]                       its forms, without the name
#   summary[1..summaries]                  lines; the first can stand alone
#   group, letter, long, value, help       each [1..options]
#   example[1..examples], effect[...]      a command line, and what it does

function trim(text) {
    sub(/^ +/, "", text)
    return text
}

function join(first, second) {
    return first == "" ? second : first " " second
}

# What the argument of option i can be completed from: "file", "interface", "instance" or "".
function argument_kind(i) {
    if (value[i] ~ /^(FILE|STORE|SOURCE|CAPTURE)$/)
        return "file"
    if (long[i] == "--interface" && letter[i] != "")
        return "interface"
    return long[i] == "--instance" && value[i] == "NAME" ? "instance" : ""
}

function read_option(line,    names, count, word) {
    group[++options] = part
    line = trim(line)
    names = line
    if (match(line, /  +/)) {
        names = substr(line, 1, RSTART - 1)
        help[options] = substr(line, RSTART + RLENGTH)
    }
    count = split(names, word, /,? /)
    letter[options] = word[1] ~ /^--/ ? "" : word[1]
    long[options] = word[count] ~ /^--/ ? word[count] : word[count - 1]
    value[options] = word[count] ~ /^--/ ? "" : word[count]
}

BEGIN {
    part = "usage"
    instances = "v2 v3 v3-ipv4"
}

$0 == "" {
    part = part == "usage" ? "summary" : ""
    next
}

part == "" {
    part = substr($0, 1, length($0) - 1)
    next
}

part == "usage" {
    sub(/^Usage:/, "")
    name = $1
    usage[++usages] = substr(trim($0), length(name) + 2)
    next
}

part == "summary" { summary[++summaries] = $0; next }
part == "Examples" && /^  [^ ]/ { example[++examples] = trim($0); next }
part == "Examples" { effect[examples] = join(effect[examples], trim($0)); next }
/^  (-., |    )--/ { read_option($0); next }
{ help[options] = join(help[options], trim($0)) }
