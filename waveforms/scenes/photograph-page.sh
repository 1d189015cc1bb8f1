#!/bin/sh
# Plays the scene with the short write pulse, and saves the top of its report as Chromium shows it.
# usage: photograph-page.sh NORSIM BENCH FOLDER
set -eu
norsim=$1
bench=$2
picture=$3/report-page.png
run=$(cd "$(dirname "$bench")" && pwd)/report-page
browser=$(command -v chromium || command -v chromium-browser || command -v google-chrome)

# The run must fail, and so must its report.
vvp -n "$bench" +scene=twp-violation "+norsim.report=$run.json" +norsim.on_error=warn \
    -fst "+waves=$run.fst" >"$run.log"
"$norsim" report --format html "$run.json" >"$run.html" || [ $? = 1 ]
"$browser" --headless --no-sandbox --disable-gpu --hide-scrollbars "--user-data-dir=$run.profile" \
    --disable-background-networking '--host-resolver-rules=MAP * ~NOTFOUND' \
    --window-size=1000,900 "--screenshot=$run.screen.png" "file://$run.html" >>"$run.log" 2>&1 ||
    { cat "$run.log" >&2 && exit 1; }
convert "$run.screen.png" -crop 1000x760+0+0 +repage +dither -colors 64 -strip "PNG8:$picture"
