#!/bin/sh
# Sums up the logs of `make demo` in one screenful, and fails unless each run ended as it should.
# usage: demo.sh NORSIM FOLDER
set -eu
norsim=$1
demo=$2

fail() {
    echo "The demo failed: $*" >&2
    exit 1
}

# A run's log without the simulator's own remarks.
log() {
    sed -e '/^FST info:/d' -e '/: Verilog [$]finish$/d' -e '/^- S i m u l a t i o n/d' \
        -e '/^- Verilator: /d' -e '/: [$]finish called at /d' "$demo/$1.log"
}

# The first message with an id, from the id on.
show() {
    sed -n "/^norsim: .*\[$2\]/ { s/^[^[]*/   /p; q; }" "$demo/$1.log"
}

expect_clean() {
    grep -qx 'PASS' "$demo/$1.log" || fail "$demo/$1.log does not say PASS"
    grep -qx 'exit status 0' "$demo/$1.log" || fail "$demo/$1.log ends with an error"
    if grep -Eq '^norsim: (warning|error|fatal)' "$demo/$1.log"; then
        fail "$demo/$1.log holds a violation"
    fi
}

expect_errors() {
    run=$1
    shift
    for id; do
        grep -q "^norsim: error: .*\[$id\]" "$demo/$run.log" || fail "$demo/$run.log has no $id error"
    done
    grep -qx 'exit status 1' "$demo/$run.log" || fail "$demo/$run.log does not end with status 1"
}

expect_same_on_verilator() {
    [ "$(log "$1-icarus")" = "$(log "$1-verilator")" ] ||
        fail "$demo/$1-icarus.log and $demo/$1-verilator.log differ"
}

printf '\n1. A Wishbone controller identifies, erases, programs and reads a flash. It passes:\n'
expect_clean wishbone-icarus
show wishbone-icarus summary

printf '\n2. With a wait state too few in reads and writes it fails, as it should:\n'
expect_errors too-short-icarus tWP tACC
show too-short-icarus tWP
show too-short-icarus tACC

printf '\n3. norsim check finds the same in the waveform of that run:\n'
expect_errors too-short-check tWP tACC
show too-short-check tWP

printf '\n4. A burst controller reads cache lines at 66 MHz. It passes:\n'
expect_clean burst-icarus
show burst-icarus summary

# The sweep would exit with 2 if the plain run failed.
printf '\n5. A controller with a short time-out passes its bench, but norsim sweep finds it out:\n'
grep -qx 'exit status 1' "$demo/impatient-sweep.log" || fail "$demo/impatient-sweep.log has no finding"
sed -n '/^    With busy=max: \[early-timeout\]/,/^    [$] / s/^ //p' "$demo/impatient-sweep.log" | grep . ||
    fail "$demo/impatient-sweep.log does not find the time-out"

for name in wishbone too-short burst; do
    expect_same_on_verilator $name
    [ -s "$demo/$name.fst" ] || fail "$demo/$name.fst is missing"
done
"$norsim" report "$demo/wishbone-icarus.json" >"$demo/report.txt" || fail "see $demo/report.txt"

cat <<END

Every run ended as it should, and Icarus and Verilator agree line for line.
   $demo/*.log has each run in full, and $demo/report.txt the margins and coverage.
   make waves RUN=too-short opens the violations in GTKWave.
   docs/tutorial.md does all this with your own controller.
END
