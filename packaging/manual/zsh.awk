# Prints a zsh completion. See help.awk.

function escaped(text) {
    gsub(/\[|\]|:|\\/, "\\\\&", text)
    gsub(/'/, "'\"'\"'", text)
    return text
}

# `equals` is how zsh is told that the option's argument may follow in the same word.
function print_option(i, word, equals,    argument) {
    if (value[i] != "")
        argument = ":" escaped(value[i]) ":" action[argument_kind(i)]
    print "    '" (value[i] == "" ? word : "*" word equals) "[" escaped(help[i]) "]" argument "' \\"
}

END {
    action["file"] = "_files"
    action["interface"] = "_net_interfaces"
    action["instance"] = "(" instances ")"
    action[""] = " "

    print "#compdef " name "\n\n_arguments -s -S \\"
    for (i = 1; i <= options; i++) {
        print_option(i, long[i], "=")
        if (letter[i] != "")
            print_option(i, letter[i], "+")
    }
    print "    '*:file:_files'"
}
