#!/bin/bash
# The study of Echelard, Barrière and Lévy Véhel (2010): does the Hölder exponent follow altitude
# differently in young and old mountains? Needs crag and jq.
#
#     mountain_study.sh --tiles           lists the SRTM tiles of the four regions
#     mountain_study.sh TILES [REPORTS]   runs the study on those that the folder TILES holds
#
# Use the tiles of 3 arc seconds, as the paper did, zipped or not. With REPORTS, a new folder, each
# region also gets the report of `crag analyze`. The paper gives the size of each region but not
# its bounds: these are blocks of about that size.
set -euo pipefail
export LC_ALL=C

# Name, age, the southern and northern tiles' latitudes, the western and eastern tiles' longitudes,
# and the paper's percentage of windows with |r| > 0.6, at 256 and at 512 cells.
regions=(
    "himalaya young 27 32 79 83 23.4 16.6"
    "rockies young 49 53 -121 -114 3.9 1.7"
    "massif-central old 44 46 2 4 10.7 8.9"
    "tibesti old 19 23 15 19 3.6 1.7"
)

tile_names() {
    local latitude longitude
    for ((latitude = $1; latitude <= $2; latitude++)); do
        for ((longitude = $3; longitude <= $4; longitude++)); do
            if ((longitude < 0)); then
                printf 'N%02dW%03d\n' "$latitude" $((-longitude))
            else
                printf 'N%02dE%03d\n' "$latitude" "$longitude"
            fi
        done
    done
}

# One file for a tile, such as N29E080.hgt, N29E080.SRTMGL3.hgt.zip or n29_e080_3arc_v2.tif.
find_tile() {
    find -L "$folder" -type f \( -iname "$1*" -o -iname "${1:0:3}_${1:3}*" \) \
        \( -iname '*.hgt' -o -iname '*.zip' -o -iname '*.gz' -o -iname '*.tif' -o -iname '*.dt1' \) |
        sort | sed -n 1p
}

study() {
    local name=$1 age=$2 paper_256=$7 paper_512=$8 tile file files=() wanted=0 verdict
    for tile in $(tile_names "$3" "$4" "$5" "$6"); do
        wanted=$((wanted + 1))
        file=$(find_tile "$tile")
        [ -z "$file" ] || files+=("$file")
    done
    if [ ${#files[@]} = 0 ]; then
        echo "$name: none of its $wanted tiles is in $folder" >&2
        return
    fi
    studied=$((studied + 1))
    verdict=$(crag classify "${files[@]}" --json 2>/dev/null | jq -r '"\(.sign_rule) \(.label)"')
    crag correlate "${files[@]}" --window 256,512 --json | jq -r --arg verdict "$verdict" \
        --arg region "$name $age ${#files[@]}/$wanted" --argjson paper "[$paper_256, $paper_512]" '
        def percent: if . == null then "n/a" else "\(. * 1000 | round / 10)%" end;
        [., .other_sizes[0]] | to_entries[] | .key as $i | .value
        | "\($region) \(.window) \(.share_negative | percent) \(.share_positive | percent)"
          + " \($paper[$i])% \($verdict)"' | while read -ra row; do print_row "${row[@]}"; done
    [ -z "$reports" ] || crag analyze "${files[@]}" -o "$reports/$name" >/dev/null
}

print_row() {
    printf '%-15s %-6s %-6s %-7s %-7s %-7s %-7s %-10s %s\n' "$@"
}

folder=${1:?usage: $0 --tiles, or $0 TILES [REPORTS]} reports=${2:-} studied=0
if [ "$folder" = --tiles ]; then
    for region in "${regions[@]}"; do
        read -r name _ south north west east _ <<<"$region"
        echo "$name: $(tile_names "$south" "$north" "$west" "$east" | paste -sd ' ')"
    done
    exit
fi
[ -d "$folder" ] || { echo "$folder is not a folder" >&2 && exit 1; }
[[ $folder != -* ]] || folder=./$folder
[ -z "$reports" ] || mkdir -- "$reports"
print_row Region Age Tiles Window 'r<-0.6' 'r>0.6' Paper 'Sign rule' Label
for region in "${regions[@]}"; do
    read -ra fields <<<"$region"
    study "${fields[@]}"
done
[ "$studied" -gt 0 ] || { echo "no tile of the study was found; see $0 --tiles" >&2 && exit 1; }
