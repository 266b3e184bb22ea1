#include "core/pipeline.h"

#include <omp.h>

#include "core/integer.h"
#include "core/memory.h"
#include "core/row_ring.h"

_Static_assert(sizeof(tile_record) <= PART_OFFSET, "the part would overlap its record");

typedef struct band {
    area cells;
    char *records;
    float *map;
} band;

struct pipeline {
    crag_context *context;
    const sweep_job *job;
    row_ring ring;
    int threads;
    band bands[2]; /* in turn measured and finished */
    char *workspaces;
    size_t buffer_bytes, workspace_bytes;
};

/* The work that threads share between two barriers. */
typedef struct stage {
    const band *finished, *measured; /* of no height where there is none */
    area claimed;
    record_taker *take;
    void *user;
} stage;

size_t tile_record_bytes(const sweep_job *job)
{
    return PART_OFFSET + round_up((int64_t)job->part_bytes, 64);
}

crag_status pipeline_new(crag_context *context, void *owner, crag_dem *dem, const sweep_job *job,
                         int64_t width, pipeline **made)
{
    pipeline *self = *made = owned_array(context, owner, 1, sizeof *self);
    if (!self)
        return CRAG_ERR_MEMORY;
    *self = (pipeline){.context = context, .job = job};
    TRY(row_ring_init(context, owner, dem, job->shape, width, &self->ring));
    int64_t tiles = divide_up(width, job->shape.width);
    int64_t map_cells = job->sink ? job->sink->bands * width * job->shape.height : 0;
    for (band *each = self->bands; each < self->bands + 2; each++) {
        each->records = owned_array(context, owner, tiles, tile_record_bytes(job));
        each->map = owned_array(context, owner, map_cells, sizeof(float));
        if (!each->records || !each->map)
            return CRAG_ERR_MEMORY;
    }
    self->threads = (int)lesser(context->threads, 1 + self->ring.readers + tiles);
    self->buffer_bytes = row_ring_buffer_cells(job->shape) * sizeof(float);
    self->workspace_bytes = self->buffer_bytes + round_up((int64_t)job->scratch_bytes, 64);
    self->workspaces = owned_array(context, owner, self->threads, self->workspace_bytes);
    return self->workspaces ? CRAG_OK : CRAG_ERR_MEMORY;
}

static int64_t tiles_in(const pipeline *self, const band *tiles)
{
    return tiles->cells.height > 0 ? divide_up(tiles->cells.width, self->job->shape.width) : 0;
}

static void measure_tile(const pipeline *self, const band *measured, int64_t index)
{
    const sweep_job *job = self->job;
    char *workspace = self->workspaces + omp_get_thread_num() * self->workspace_bytes;
    char *slot = measured->records + index * tile_record_bytes(job);
    memset(slot, 0, tile_record_bytes(job));

    tile_record *record = (tile_record *)slot;
    area whole = measured->cells;
    int64_t left = index * job->shape.width;
    record->cells =
        (area){whole.x + left, whole.y, lesser(job->shape.width, whole.width - left), whole.height};
    tile input = row_ring_cut(&self->ring, self->context->isa, record->cells, (float *)workspace,
                              &record->found);
    tile_output output = {.part = slot + PART_OFFSET,
                          .scratch = workspace + self->buffer_bytes,
                          .map_stride = whole.width};
    for (int i = 0; job->sink && i < job->sink->bands; i++)
        output.map[i] = measured->map + i * whole.width * whole.height + left;
    if (job->measure)
        job->measure(job->plan, &input, &output);
}

static crag_status finish_band(const pipeline *self, const stage *now)
{
    const band *finished = now->finished;
    map_sink *sink = self->job->sink;
    if (finished->cells.height == 0)
        return CRAG_OK;
    now->take(now->user, finished->records, tiles_in(self, finished));
    if (!sink)
        return CRAG_OK;
    return sink->write(self->context, sink, finished->cells, finished->map,
                       finished->cells.width * finished->cells.height);
}

/* The long tasks come first, and the tiles fill the time that is left. */
static crag_status run_stage(const pipeline *self, const stage *now)
{
    int readers = now->claimed.height > 0 ? self->ring.readers : 0;
    int64_t tasks = 1 + readers + tiles_in(self, now->measured);
    int failure = CRAG_OK;
#pragma omp parallel for num_threads(self->threads) schedule(dynamic) reduction(max : failure)
    for (int64_t task = 0; task < tasks; task++) {
        int status = CRAG_OK;
        if (task == 0)
            status = finish_band(self, now);
        else if (task <= readers)
            status = row_ring_read(self->context, &self->ring, now->claimed, (int)task - 1);
        else
            measure_tile(self, now->measured, task - 1 - readers);
        failure = status > failure ? status : failure;
    }
    return (crag_status)failure;
}

crag_status pipeline_run(pipeline *self, area region, const double done[2], record_taker *take,
                         void *user)
{
    int64_t rows = self->job->shape.height, count = divide_up(region.height, rows);
    int64_t end = region.y + region.height;
    row_ring_aim(&self->ring, region);
    self->bands[0].cells = self->bands[1].cells = (area){0};
    for (int64_t i = -1; i <= count; i++) {
        band *measured = &self->bands[i & 1];
        int64_t y = region.y + i * rows;
        measured->cells =
            (area){region.x, y, region.width, i >= 0 && i < count ? lesser(rows, end - y) : 0};
        stage now = {&self->bands[~i & 1], measured, row_ring_claim(&self->ring, y + 2 * rows),
                     take, user};
        double share = (double)(i + 1) / (double)(count + 2);
        TRY(context_progress(self->context, self->job->task,
                             done[0] + share * (done[1] - done[0])));
        TRY(run_stage(self, &now));
    }
    return CRAG_OK;
}
