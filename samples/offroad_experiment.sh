#!/bin/bash
# The experiment of Majhor and Bos (2025): how the finest layer's dimension governs the roughness of
# terrain, and a Husky's success on it. Needs crag, built with ODE, and jq.
#
#     offroad_experiment.sh FOLDER [TERRAINS [MISSIONS [FIRST_SEED]]]
#
# Prints the medians, and keeps every result in FOLDER, which must be new or empty. The three groups
# share their seeds, and so their hills, and differ only in the dimension.
set -euo pipefail

folder=${1:?usage: $0 FOLDER [TERRAINS [MISSIONS [FIRST_SEED]]]}
terrains=${2:-20} missions=${3:-20} first_seed=${4:-1}

mkdir -p -- "$folder"
if [ -n "$(ls -A -- "$folder")" ]; then
    echo "$folder is not empty" >&2
    exit 1
fi
terrain=$folder/terrain.tif
trap 'rm -f -- "$terrain"' EXIT

for dimension in 2.3 2.45 2.6; do
    for ((seed = first_seed; seed < first_seed + terrains; seed++)); do
        lines=$folder/missions-$dimension-$seed.geojson
        crag synth offroad -q --dimension $dimension --seed "$seed" -o "$terrain" --overwrite >/dev/null
        crag missions -q "$terrain" --count "$missions" --seed "$seed" -o "$lines" >/dev/null
        roughness=$(crag roughness -q "$terrain" --json)
        crag drive -q "$terrain" --missions "$lines" --json |
            jq -c --argjson dimension $dimension --argjson seed "$seed" \
                --argjson roughness "$roughness" '{$dimension, $seed, $roughness, drive: .}'
    done
done >"$folder/terrains.jsonl"

# Areas and success are medians over terrains; the rest, over all successful missions.
jq -s '
    def median: sort | if length == 0 then null
        else (.[(length - 1) / 2 | floor] + .[length / 2 | floor]) / 2 end;
    group_by(.dimension) | map(
        [.[].drive.trials[] | select(.outcome == "success")] as $successes
        | {dimension: .[0].dimension}
        + ([("share_low", "share_semi", "share_high") as $key
            | {($key): (map(.roughness[$key]) | median)}] | add)
        + {success_rate: (map(.drive.success_rate) | median)}
        + ([("time_s", "rms_vertical_acceleration_m_s2", "rms_pitch_rate_deg_s",
             "rms_roll_rate_deg_s") as $key | {($key): ($successes | map(.[$key]) | median)}] | add))
' "$folder/terrains.jsonl" >"$folder/medians.json"

jq -r '
    def cell: if . == null then "-" else . * 1000 | round / 1000 | tostring end
        | " " * (9 - length) + .;
    . as $groups | .[0] | keys_unsorted[] as $key
    | $key + " " * (31 - ($key | length)) + ($groups | map(.[$key] | cell) | add)
' "$folder/medians.json"
