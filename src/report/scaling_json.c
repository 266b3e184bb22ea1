#include "report/scaling_json.h"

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
        const crag_scale *scale = &result->scales[i];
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
    json_object_set_new(object, "in_metres", json_boolean(result->in_metres));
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
