#include "report/holder_figures.h"

#include "report/holder_json.h"

extent overview_extent(const crag_grid *overview, int step)
{
    return (extent){0, 0, (double)(overview->width * step), (double)(overview->height * step)};
}

phrase exponent_label(crag_holder_method method)
{
    return say("Hölder exponent (%s)", holder_method_name(method));
}

void add_holder_figures(album *figures, const geometry *ground, const crag_holder_result *result)
{
    if (!result->heights || !result->exponents)
        return;
    extent covers = overview_extent(result->heights, result->overview_step);
    map_relief(figure_map(album_figure(figures, "relief", 1), "Relief", ground), result->heights,
               &covers, "Altitude (m)");
    map_values(
        figure_map(album_figure(figures, "exponents", 1), "Regularity, place by place", ground),
        result->exponents, &covers,
        (coloring){
            .label =
                say("← rougher    %s    smoother →", exponent_label(result->method).text).text});
}
