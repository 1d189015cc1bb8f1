# Reads Yosys's names of the outputs, and then ABC's log. Fails unless ABC has reached every one.
$1 == "output"             { name[$2] = $4; count++ }
/^Output .* was asserted/  { reached[$2] = 1 }
END {
    for (output = 0; output < count; output++)
        if (!(output in reached)) {
            sub(/\.reached$/, "", name[output])
            print "The cover " name[output] " is not reached."
            missed = 1
        }
    if (!count) print "There is no cover."
    if (missed || !count) exit 1
    print "All " count " covers are reached."
}
