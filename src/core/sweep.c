#include "core/sweep.h"

#include <math.h>
#include <omp.h>

#include "core/memory.h"

tile_shape sweep_shape(const crag_context *context, const crag_dem *dem, int halo, int align)
{
    (void)dem;
    int width = context->tile_side ? context->tile_side : 512;
    int height = context->tile_side ? context->tile_side : 256;
    return (tile_shape){(width + align - 1) / align * align, (height + align - 1) / align * align,
                        halo};
}

static void count_cells(const float *z, int64_t count, census *found)
{
    for (int64_t i = 0; i < count; i++) {
        uint32_t bits;
        memcpy(&bits, z + i, sizeof bits);
        if (isnan(z[i])) {
            found->void_cells[bits % VOID_REASONS]++;
            continue;
        }
        found->valid_cells++;
        found->min_m = z[i] < found->min_m ? z[i] : found->min_m;
        found->max_m = z[i] > found->max_m ? z[i] : found->max_m;
    }
}

static bool any_void(const tile *t)
{
    int voids = 0;
    for (int y = -t->halo; y < t->height + t->halo; y++)
        for (int x = -t->halo; x < t->width + t->halo; x++)
            voids |= isnan(t->z[y * t->stride + x]);
    return voids;
}

static crag_status sweep_bands(crag_context *context, crag_dem *dem, const sweep_job *job,
                               void *owner)
{
    int64_t width = dem->geometry.width, height = dem->geometry.height;
    tile_shape shape = job->shape;
    int halo = shape.halo, bands = job->sink ? job->sink->bands : 0;
    int64_t stride = width + 2 * halo + TILE_SLACK,
            across = (width + shape.width - 1) / shape.width;
    int64_t cells = stride * (shape.height + 2 * halo), map_cells = width * shape.height;
    size_t part_bytes = (job->part_bytes + 63) / 64 * 64,
           scratch_bytes = (job->scratch_bytes + 63) / 64 * 64;
    float *rows = owned_array(context, owner, cells, sizeof *rows);
    float *map = owned_array(context, owner, map_cells * bands, sizeof *map);
    char *parts = owned_array(context, owner, across, part_bytes);
    char *scratch = owned_array(context, owner, context->threads, scratch_bytes);
    if (!rows || !map || !parts || !scratch)
        return CRAG_ERR_MEMORY;
    census found = {.min_m = INFINITY, .max_m = -INFINITY};
    for (int64_t y = 0; y < height; y += shape.height) {
        TRY(context_progress(context, job->task, (double)y / (double)height));
        int own_rows = (int)(height - y < shape.height ? height - y : shape.height);
        int64_t top = y > halo ? y - halo : 0;
        int64_t end = y + own_rows + halo < height ? y + own_rows + halo : height;
        for (int64_t i = 0; i < cells; i++)
            rows[i] = NAN;
        float *first = rows + halo * stride + halo;
        TRY(dem->source->read(context, dem, 0, (area){0, top, width, end - top},
                              first + (top - y) * stride, stride));
        for (int row = 0; row < own_rows; row++)
            count_cells(first + row * stride, width, &found);
        memset(parts, 0, across * part_bytes);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic) if (job->measure)
        for (int64_t i = 0; i < across; i++) {
            int64_t x = i * shape.width;
            tile input = {x,         y,    (int)(width - x < shape.width ? width - x : shape.width),
                          own_rows,  halo, stride,
                          first + x, false};
            input.has_voids = any_void(&input);
            tile_output output = {
                parts + i * part_bytes, scratch + omp_get_thread_num() * scratch_bytes, {0}, width};
            for (int band = 0; band < bands; band++)
                output.map[band] = map + band * map_cells + x;
            if (job->measure)
                job->measure(job->plan, &input, &output);
        }
        for (int64_t i = 0, x = 0; job->merge && i < across; i++, x += shape.width)
            job->merge(job->total,
                       (area){x, y, width - x < shape.width ? width - x : shape.width, own_rows},
                       parts + i * part_bytes);
        if (job->sink)
            TRY(job->sink->write(context, job->sink, (area){0, y, width, own_rows}, map,
                                 map_cells));
    }
    TRY(context_progress(context, job->task, 1));
    return dem_record_census(context, dem, &found);
}

crag_status sweep_run(crag_context *context, crag_dem *dem, const sweep_job *job)
{
    void *owner = owner_new(context, 0);
    crag_status status = owner ? sweep_bands(context, dem, job, owner) : CRAG_ERR_MEMORY;
    crag_free(owner);
    return status;
}

crag_status sweep_census(crag_context *context, crag_dem *dem)
{
    sweep_job job = {.task = "Reading", .shape = sweep_shape(context, dem, 0, 1)};
    return dem->counted ? CRAG_OK : sweep_run(context, dem, &job);
}
