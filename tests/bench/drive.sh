#!/bin/bash
# Times twenty missions on a default terrain of 1009², which must take under 10 s, and then counts
# the outcomes that change when the time step is halved. As a control it counts those that a
# change of 0.001% in friction brings about. Needs crag on PATH, and jq.
#
#     tests/bench/drive.sh [TERRAINS]
set -euo pipefail
export LC_ALL=C

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

for ((seed = 1; seed <= ${1:-10}; seed++)); do
    crag synth offroad -q --seed $seed -o terrain.tif --overwrite >/dev/null
    crag missions -q terrain.tif --seed $seed -o missions.geojson --overwrite >/dev/null
    start=$EPOCHREALTIME
    crag drive -q terrain.tif --missions missions.geojson --json >>whole.json
    echo "$start $EPOCHREALTIME" >>seconds
    crag drive -q terrain.tif --missions missions.geojson --json --time-step 0.0025 >>half.json
    crag drive -q terrain.tif --missions missions.geojson --json --friction 0.800008 >>nudged.json
done

echo '| Run | Outcomes changed | To or from success | Successes | Median RMS m/s² | Median RMS pitch °/s |'
echo '|---|---|---|---|---|---|'
for run in 'whole:Defaults' 'half:Half the time step' 'nudged:Friction raised by 0.001%'; do
    jq -rs --arg title "${run#*:}" --slurpfile whole whole.json '
        def median: sort | (.[(length - 1) / 2 | floor] + .[length / 2 | floor]) * 50 | round / 100;
        [.[].trials[]] as $trials | ($trials | map(select(.outcome == "success"))) as $successes
        | ([[$whole[].trials[].outcome], [$trials[].outcome]] | transpose | map(select(.[0] != .[1])))
        | [$title, "\(length) of \($trials | length)", (map(select(any(. == "success"))) | length),
           ($successes | length, (map(.rms_vertical_acceleration_m_s2) | median),
                         (map(.rms_pitch_rate_deg_s) | median))]
        | "| \(map(tostring) | join(" | ")) |"' "${run%%:*}.json"
done

awk '$2 - $1 > slowest { slowest = $2 - $1 }
     END {
         printf "Twenty missions on 1009², the slowest of %d terrains: %.2f s (limit 10 s)\n", NR, slowest
         exit slowest >= 10
     }' seconds
