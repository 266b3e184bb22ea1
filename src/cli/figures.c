#include "cli/figures.h"

const char *const figure_formats[] = {"png", "svg", "pdf", NULL};

crag_status figures_begin(cli *run, figure_arguments *figures)
{
    if (!figures->folder || run->context->cluster.rank != 0)
        return CRAG_OK;
    TRY(staged_folder(run->context, figures->folder, figures->overwrite || run->output.overwrite,
                      run->dem, &figures->output));
    staged_share_folder(figures->output);
    return CRAG_OK;
}

album *figures_album(cli *run, figure_arguments *figures, const char *recipe)
{
    /* A failure leaves the album NULL, for figures_finish() to report. */
    if (figures->output && !figures->album)
        album_new(run->context, recipe, run->dem, &figures->album);
    return figures->album;
}

crag_status figures_finish(cli *run, figure_arguments *figures, crag_status status)
{
    if (status == CRAG_OK && figures->output)
        status = figures->album ? album_save(run->context, figures->album,
                                             staged_path(figures->output), figures->format)
                                : CRAG_ERR_MEMORY;
    album_free(figures->album);
    return staged_finish(run->context, figures->output, status);
}
