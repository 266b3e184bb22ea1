#!/usr/bin/env bash
# Times whole processes, crag's and a peer's in turn, and prints ratios and peak memory.
#
#     make bench [ROWS='analysis neighborhood synth drive scale huge']
#
# `huge` is left out unless named: it writes a map of 9 GB. Inputs are made once, and kept if
# CRAG_BENCH_DIR names a folder; they take 4 GB. The peers come with `./bootstrap tools`.
set -euo pipefail
export LC_ALL=C

scripts=$(realpath "$(dirname "$0")")
work=${CRAG_BENCH_DIR:-$(mktemp -d)}
[ -n "${CRAG_BENCH_DIR:-}" ] || trap 'rm -rf "$work"' EXIT
mkdir -p "$work"
cd "$work"
repeats=${CRAG_BENCH_REPEATS:-7}

# timed LOG COMMAND: appends seconds and MiB. Outputs go in out/, which starts empty.
timed() {
    local start words
    read -ra words <<<"$2"
    rm -rf out
    mkdir out
    start=$EPOCHREALTIME
    /usr/bin/time -f %M -o memory "${words[@]}" >output 2>&1 || {
        cat output >&2
        exit 1
    }
    awk -v start="$start" -v end="$EPOCHREALTIME" '{ print end - start, $1 / 1024 }' memory >>"$1"
}

median() {
    sort -g "$1" | awk '{ seconds[NR] = $1 } END { print seconds[int((NR + 1) / 2)] }'
}

heading() {
    printf '\n| %s | crag, s | Peer, s | Ratio | Limit | MiB |\n|---|---|---|---|---|---|\n' "$1"
}

# row LABEL LIMIT OURS PEER: medians of runs in turn, and our highest peak of memory.
row() {
    local run
    rm -f ours peer
    for ((run = 0; run < repeats; run++)); do
        timed peer "$4"
        timed ours "$3"
    done
    awk -v label="$1" -v limit="$2" -v ours="$(median ours)" -v peer="$(median peer)" '
        $2 > peak { peak = $2 }
        END { printf "| %s | %.2f | %.2f | %.2f | %s | %.0f |\n", label, ours, peer, ours / peer, limit, peak }' ours
}

# Whole metres on cells of 90 m, about as rough as mountains are.
make_dem() {
    [ ! -f 6000.tif ] || return 0
    crag synth fbm --size 6000 --hurst 0.7 --seed 1 --periodic --relief 8000 -o float.tif --overwrite >/dev/null
    gdal_translate -q -ot Int16 -a_nodata -32768 -a_srs EPSG:32632 -a_ullr 230000 5540000 770000 5000000 float.tif 6000.tif
    rm float.tif
}

# tiled_vrt SIDE [FILE WIDTH HEIGHT]: a DEM repeated to fill a square.
tiled_vrt() {
    local x y file=${2:-6000.tif} width=${3:-6000} height=${4:-6000}
    echo "<VRTDataset rasterXSize='$1' rasterYSize='$1'><SRS>EPSG:32632</SRS>"
    echo "<GeoTransform>230000,10,0,5540000,0,-10</GeoTransform><VRTRasterBand dataType='Int16' band='1'>"
    for ((y = 0; y < $1; y += height)); do
        for ((x = 0; x < $1; x += width)); do
            echo "<SimpleSource><SourceFilename relativeToVRT='1'>$file</SourceFilename>"
            echo "<SrcRect xOff='0' yOff='0' xSize='$width' ySize='$height'/>"
            echo "<DstRect xOff='$x' yOff='$y' xSize='$width' ySize='$height'/></SimpleSource>"
        done
    done
    echo "</VRTRasterBand></VRTDataset>"
}

# make_layouts SIDE: striped, tiled, compressed, and 32 × 32 files.
make_layouts() {
    local side=$1 piece=$((($1 + 31) / 32))
    [ ! -d "mosaic-$side" ] || return 0
    tiled_vrt "$side" >source.vrt
    gdal_translate -q source.vrt "striped-$side.tif"
    gdal_translate -q -co TILED=YES source.vrt "tiled-$side.tif"
    gdal_translate -q -co TILED=YES -co BLOCKXSIZE=512 -co BLOCKYSIZE=512 -co COMPRESS=DEFLATE \
        -co PREDICTOR=2 -co ZLEVEL=1 source.vrt "compressed-$side.tif"
    mkdir "mosaic-$side"
    gdal_retile.py -q -ps "$piece" "$piece" -targetDir "mosaic-$side" "tiled-$side.tif" >/dev/null
}

# arguments COMMAND INPUT
arguments() {
    case $1 in
    holder) echo "crag holder $2 -o out/holder.tif" ;;
    analyze) echo "crag analyze $2 -o out/report" ;;
    fit) echo "crag fit $2 -o out/model.json" ;;
    *) echo "crag $1 $2" ;;
    esac
}

bench_analysis() {
    local copy='gdal_translate -q -ot Float32 6000.tif out/copy.tif' name
    make_dem
    heading '6000² Int16, against gdal_translate -ot Float32'
    for name in holder correlate dimension; do
        row "$name" 1.25 "$(arguments "$name" 6000.tif)" "$copy"
    done
    row analyze 8 "$(arguments analyze 6000.tif)" "$copy"
    row 'holder --method direct' - "$(arguments holder 6000.tif) --method direct" "$copy"

    # Real ground has lakes, which cost time to find and to work around.
    gdal_translate -q "$scripts/../../samples/jacksboro.tif" sample.tif
    tiled_vrt 6000 sample.tif 403 344 >source.vrt
    gdal_translate -q source.vrt lakes.tif
    for name in holder correlate dimension; do
        row "$name, with lakes" 1.25 "$(arguments "$name" lakes.tif)" "${copy/6000/lakes}"
    done
}

bench_neighborhood() {
    local side holder
    make_dem
    holder=$(arguments holder 6000.tif)
    heading 'Against the default size'
    for side in 9 65 127 129; do
        row "holder --neighborhood $side" 1.5 "$holder --neighborhood $side" "$holder"
    done
    row 'correlate --window 2048' - 'crag correlate 6000.tif --window 2048' 'crag correlate 6000.tif --window 256'
}

bench_synth() {
    local kind synth='crag synth' to='--seed 1 -o out/surface.tif'
    if [ ! -d grass ]; then
        grass -c XY grass/plane -e
        grass grass/plane/PERMANENT --exec g.region n=4096 s=0 e=4096 w=0 res=1
    fi >output 2>&1
    heading 'Generators'
    repeats=3 row 'fbm 4096², against r.surf.fractal' 0.33 "$synth fbm --hurst 0.5 --size 4096 $to" \
        'grass grass/plane/PERMANENT --exec r.surf.fractal --overwrite output=surface dimension=2.5'
    row 'mbm 2048², against fbm' 12 "$synth mbm --hurst 0.2+0.7*x --size 2048 $to" "$synth fbm --hurst 0.5 --size 2048 $to"
    row 'srmp 2048², against fbm' 25 "$synth srmp --g 0.9-0.7*z --size 2048 $to" "$synth fbm --hurst 0.5 --size 2048 $to"
    for kind in wm takagi perlin; do
        row "$kind 4096², against fbm" 1 "$synth $kind --size 4096 $to" "$synth fbm --hurst 0.5 --size 4096 $to"
    done
}

bench_drive() {
    echo
    bash "$scripts/drive.sh"
}

bench_scale() {
    local name layout
    make_dem
    make_layouts 6000
    make_layouts 19000
    heading '19000², against 6000²'
    for layout in striped-SIDE.tif tiled-SIDE.tif compressed-SIDE.tif mosaic-SIDE; do
        for name in holder correlate dimension analyze; do
            repeats=3 row "$name, ${layout%-*}" 12 "$(arguments "$name" "${layout/SIDE/19000}")" \
                "$(arguments "$name" "${layout/SIDE/6000}")"
        done
    done
    for name in info 'dimension --method all' scaling classify fit roughness; do
        repeats=3 row "$name, striped" 12 "$(arguments "$name" striped-19000.tif)" "$(arguments "$name" striped-6000.tif)"
    done
}

bench_huge() {
    make_dem
    tiled_vrt 46400 >huge.vrt
    heading '46400², past 2³¹ cells, against 6000²'
    repeats=1 row holder - "$(arguments holder huge.vrt)" "$(arguments holder 6000.tif)"
    [ "$(head -c 3 out/holder.tif)" = 'II+' ] || {
        echo 'the map is not a BigTIFF' >&2
        exit 1
    }
}

[ $# -gt 0 ] || set -- analysis neighborhood synth drive scale
echo "$(crag --version), $(nproc) cores of$(sed -n '/^model name/{s/.*://p;q}' /proc/cpuinfo), $(gdalinfo --version)"
for rows; do
    "bench_$rows"
done
rm -rf out
