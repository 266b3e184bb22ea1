#!/bin/bash
# Times twenty missions on a default terrain of 1009², which must take under 10 s, and then counts
# the outcomes that change when the time step is halved. Needs crag on PATH, and jq.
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
    crag drive -q terrain.tif --missions missions.geojson --json --time-step 0.005 >>half.json
done

jq -rn --slurpfile whole whole.json --slurpfile half half.json '
    def success: . == "success";
    def median(key): [.[].trials[] | select(.outcome | success) | key] | sort | .[length / 2 | floor];
    ([[$whole[].trials[].outcome], [$half[].trials[].outcome]] | transpose) as $pairs
    | "Halving the time step, over \($pairs | length) missions:",
      "  outcomes changed: \($pairs | map(select(.[0] != .[1])) | length)",
      "  of those, to or from success: \($pairs | map(select(.[0] != .[1] and any(success))) | length)",
      "  successes: \($pairs | map(select(.[0] | success)) | length), then \($pairs | map(select(.[1] | success)) | length)",
      (("rms_vertical_acceleration_m_s2", "rms_pitch_rate_deg_s") as $key
       | "  median \($key): \($whole | median(.[$key])), then \($half | median(.[$key]))")'

awk '$2 - $1 > slowest { slowest = $2 - $1 }
     END {
         printf "Twenty missions on 1009², the slowest of %d terrains: %.2f s (limit 10 s)\n", NR, slowest
         exit slowest >= 10
     }' seconds
