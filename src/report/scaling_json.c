#include "report/scaling_json.h"

#include <math.h>

#include "report/compare_words.h"

static void set_number(json_t *object, const char *key, double value)
{
    json_object_set_new(object, key, json_of_number(value));
}

static void set_pair(json_t *object, const char *key, const double pair[2])
{
    json_object_set_new(object, key, json_of_numbers(pair, 2));
}

/* A new object at the end of an array, which owns it. */
static json_t *append_object(json_t *array)
{
    json_t *object = json_object();
    return json_array_append_new(array, object) == 0 ? object : NULL;
}

static json_t *scales_json(const crag_scaling_result *result)
{
    json_t *array = json_array();
    for (int i = 0; i < result->scale_count; i++) {
        const crag_octave *scale = &result->scales[i];
        json_t *row = append_object(array);
        set_number(row, "scale_m", scale->scale_m);
        set_number(row, "rms_m", scale->rms_m);
        set_number(row, "hurst", scale->hurst);
        set_pair(row, "interval", scale->interval);
        set_number(row, "skewness", scale->skewness);
        set_number(row, "kurtosis", scale->kurtosis);
        set_number(row, "anisotropy_ratio", scale->anisotropy_ratio);
        set_number(row, "anisotropy_azimuth_deg", scale->anisotropy_azimuth_deg);
    }
    return array;
}

static json_t *anisotropy_json(const crag_scaling_result *result)
{
    json_t *object = json_object(), *array = json_array();
    set_number(object, "ratio", result->anisotropy_ratio);
    set_pair(object, "interval", result->anisotropy_interval);
    set_number(object, "azimuth_deg", result->anisotropy_azimuth_deg);
    for (int i = 0; i < result->direction_count; i++) {
        const crag_direction *direction = &result->directions[i];
        json_t *row = append_object(array);
        set_number(row, "azimuth_deg", direction->azimuth_deg);
        set_number(row, "rms_m", direction->rms_m);
        set_number(row, "hurst", direction->hurst);
        set_pair(row, "interval", direction->interval);
    }
    json_object_set_new(object, "directions", array);
    return object;
}

static json_t *moments_json(const crag_scaling_result *result)
{
    json_t *array = json_array();
    for (int i = 0; i < result->moment_count; i++) {
        json_t *row = append_object(array);
        set_number(row, "order", result->moments[i].order);
        set_number(row, "hurst", result->moments[i].hurst);
        set_pair(row, "interval", result->moments[i].interval);
    }
    return array;
}

json_t *scaling_json(const crag_scaling_result *result)
{
    json_t *object = json_object();
    json_object_set_new(object, "in_meters", json_boolean(result->in_meters));
    json_object_set_new(object, "scales", scales_json(result));
    set_number(object, "crossover_m", result->crossover_m);
    set_number(object, "hurst_fine", result->hurst_fine);
    set_number(object, "hurst_coarse", result->hurst_coarse);
    set_pair(object, "fit_range_m", result->fit_range_m);
    json_object_set_new(object, "anisotropy", anisotropy_json(result));
    json_object_set_new(object, "moments", moments_json(result));
    set_number(object, "multifractality", result->multifractality);
    set_pair(object, "multifractality_interval", result->multifractality_interval);
    return object;
}

static json_t *checks_json(const crag_validate_result *result)
{
    json_t *array = json_array();
    for (int i = 0; i < result->check_count; i++) {
        const crag_check *check = &result->checks[i];
        json_t *row = append_object(array);
        json_object_set_new(row, "name", json_string(check->name));
        set_number(row, "scale_cells", check->scale_cells);
        set_number(row, "value", check->value);
        set_number(row, "p_value", check->p_value);
        json_object_set_new(row, "passed", json_boolean(check->passed));
    }
    return array;
}

json_t *validate_json(const crag_validate_result *result)
{
    json_t *object = json_object(), *failures = json_array();
    bool holds = !isnan(result->holds_cells[0]);
    for (int i = 0; i < result->failure_count; i++)
        json_array_append_new(failures, json_of_text(result->failures[i]));
    json_object_set_new(object, "verdict", json_string(result->passed ? "pass" : "fail"));
    json_object_set_new(object, "failures", failures);
    set_number(object, "p_value", result->p_value);
    set_number(object, "hurst", result->hurst);
    set_number(object, "significance", result->significance);
    json_object_set_new(object, "surfaces", json_integer(result->surface_count));
    json_object_set_new(object, "passed_alone", json_integer(result->passed_alone));
    set_number(object, "cell_side_m", result->cell_side_m);
    set_pair(object, "tested_cells", result->tested_cells);
    json_object_set_new(object, "holds_cells",
                        holds ? json_of_numbers(result->holds_cells, 2) : json_null());
    set_number(object, "measured_hurst", result->measured_hurst);
    json_object_set_new(object, "measured_interval",
                        holds ? json_of_numbers(result->measured_interval, 2) : json_null());
    json_object_set_new(object, "checks", checks_json(result));
    return object;
}

static json_t *statistics_json(const crag_compare_result *result)
{
    json_t *array = json_array();
    for (int i = 0; i < result->statistic_count; i++) {
        const crag_statistic *statistic = &result->statistics[i];
        json_t *row = append_object(array);
        json_object_set_new(row, "group", json_string(statistic->group));
        json_object_set_new(row, "name", json_string(statistic->name));
        set_number(row, "scale_m", statistic->scale_m);
        set_number(row, "a", statistic->a);
        set_number(row, "b", statistic->b);
        set_number(row, "difference", statistic->difference);
    }
    return array;
}

json_t *compare_json(const crag_compare_result *result)
{
    const comparison *found = comparison_of(result);
    json_t *object = json_object(), *groups = json_object(), *sentences = json_array();
    phrase findings[MAX_FINDINGS];
    for (int i = 0, count = compare_findings(found, findings); i < count; i++)
        json_array_append_new(sentences, json_of_text(findings[i].text));
    for (int i = 0; i < found->group_count; i++)
        set_number(groups, found->groups[i].name, found->groups[i].difference);
    set_number(object, "distance", result->distance);
    json_object_set_new(object, "findings", sentences);
    json_object_set_new(object, "groups", groups);
    json_object_set_new(object, "in_meters", json_boolean(result->in_meters));
    set_pair(object, "fit_range_m", result->fit_range_m);
    json_object_set_new(object, "statistics", statistics_json(result));
    return object;
}
