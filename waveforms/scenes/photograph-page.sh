#!/bin/sh
# Plays the scene with the short write pulse, and saves the top of its report as Chromium shows it.
# usage: photograph-page.sh NORSIM BENCH NAME FOLDER
set -eu
norsim=$1
bench=$2
picture=$4/$3.png
run=$(cd "$(dirname "$bench")" && pwd)/$3
browser=$(command -v chromium || command -v chromium-browser || command -v google-chrome)

vvp -n "$bench" -none +scene=twp-violation "+norsim.scenes_tb.flash.report=$run.json" >"$run.log"
# The report has an error, so its exit status is 1.
"$norsim" report --format html "$run.json" >"$run.html" || [ $? = 1 ]
"$browser" --headless --no-sandbox --disable-gpu --hide-scrollbars "--user-data-dir=$run.profile" \
    --disable-background-networking '--host-resolver-rules=MAP * ~NOTFOUND' \
    --window-size=1000,1000 "--screenshot=$run.screen.png" "file://$run.html" >>"$run.log" 2>&1 ||
    { cat "$run.log" >&2 && exit 1; }
convert "$run.screen.png" -crop 1000x790+0+0 +repage +dither -colors 64 -strip "PNG8:$picture"
