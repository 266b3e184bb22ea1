#include "report/dimension_figures.h"

#include "analysis/dimension_names.h"

const figure *add_dimension_figure(album *figures, const crag_dimension_result *result)
{
    static const char *const methods[] = {DIMENSION_METHOD_NAMES};
    const char *method = methods[result->method];
    figure *drawing = album_figure(figures, say("dimension-%s", method).text, 1);
    phrase title = say("Fractal dimension by %s%s: D = %.2f", result->textbook ? "textbook " : "",
                       method, result->dimension);
    panel *chart = figure_chart(drawing, title.text, scale_axis(result->in_metres),
                                (axis){.label = result->quantity, .log = true});
    chart_stripe(chart, result->fit_range_m[0], result->fit_range_m[1],
                 (style){.label = "Fitted range"});
    chart_line(chart, result->scale_m, result->fitted, result->point_count,
               (style){.label = say("Fit, H = %s", say_fixed(result->hurst, 2).text).text,
                       .color = COLOR_ORANGE,
                       .size = 1.3});
    chart_points(chart, result->scale_m, result->value, result->point_count,
                 (style){.label = "Measured", .size = result->point_count > 30 ? 0.6 : 1});
    return drawing;
}
