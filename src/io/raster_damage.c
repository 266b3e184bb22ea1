/* Names what is wrong with a file, where GDAL's own words would not. */
#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>

#include "io/raster.h"

enum { HEAD_BYTES = 512 };

/* Returns the count of bytes read, or -1 with errno set. */
static int read_head(const char *path, char head[HEAD_BYTES])
{
    errno = ENOENT;
    VSILFILE *stream = VSIFOpenL(path, "rb");
    if (!stream)
        return -1;
    int bytes = (int)VSIFReadL(head, 1, HEAD_BYTES - 1, stream);
    head[bytes] = '\0';
    VSIFCloseL(stream);
    return bytes;
}

static bool is_web_page(const char *head)
{
    return strcasestr(head, "<html") || strcasestr(head, "<!doctype") || strstr(head, "<Error") ||
           strstr(head, "ExceptionReport") || (head[0] == '{' && strcasestr(head, "\"error"));
}

crag_status raster_diagnose(opening *job, const char *path, const char *name)
{
    char reason[MESSAGE_SIZE], head[HEAD_BYTES];
    snprintf(reason, sizeof reason, "%s", gdal_reason(&job->scope));
    const char *extension = strrchr(path, '.') ? strrchr(path, '.') + 1 : "";
    int bytes = read_head(path, head);
    if (bytes < 0)
        return REFUSE(job, "cannot open %s: %s", name,
                      errno == ENOENT && strchr(path, ':') ? reason : strerror(errno));
    if (bytes == 0)
        return REFUSE(job, "%s is empty", name);
    if (is_web_page(head))
        return REFUSE(job,
                      "%s is a web page or a server's error message, not a raster; download it "
                      "again",
                      name);
    if (STARTS_WITH(head, "version https://git-lfs"))
        return REFUSE(job, "%s is a Git LFS pointer, not a raster; fetch it with git lfs pull",
                      name);
    if (EQUAL(extension, "zip") || EQUAL(extension, "gz") || EQUAL(extension, "tgz"))
        return REFUSE(job, "%s is a truncated or damaged archive", name);
    if (!strstr(reason, "not recognized as"))
        return REFUSE(job, "%s is truncated or damaged: %s", name, reason);
    if (EQUAL(extension, "hgt"))
        return REFUSE(job,
                      "%s is not a whole SRTM tile: it is truncated, or has lost its name, "
                      "such as N45E006.hgt",
                      name);
    if (EQUAL(extension, "raw") || EQUAL(extension, "r16") || EQUAL(extension, "bil") ||
        EQUAL(extension, "flt"))
        return REFUSE(
            job, "%s needs an ENVI or ESRI .hdr file beside it, to give its size and type", name);
    if (GDALIdentifyDriverEx(path, GDAL_OF_VECTOR, NULL, NULL))
        return REFUSE(job, "%s is not a raster: it holds vectors or a table", name);
    return REFUSE(job, "%s is not a raster in any format that GDAL reads", name);
}

/* The bytes that come before the cells, at least; negative if the length tells nothing. */
static double header_bytes(const raster *file, GDALDatasetH dataset, const char *path)
{
    char head[HEAD_BYTES];
    if (EQUAL(file->driver, "ENVI")) {
        const char *packed = GDALGetMetadataItem(dataset, "file_compression", "ENVI");
        const char *offset = GDALGetMetadataItem(dataset, "header_offset", "ENVI");
        return packed && CPLAtof(packed) != 0 ? -1 : offset ? CPLAtof(offset) : 0;
    }
    /* Classic netCDF: each axis has a coordinate, of 4 bytes or more, for each cell along it. */
    if (EQUAL(file->driver, "netCDF") && read_head(path, head) > 0 && STARTS_WITH(head, "CDF"))
        return GDALGetGeoTransform(dataset, (double[6]){0}) == CE_None
                   ? 4.0 * (file->width + file->height)
                   : 0;
    return -1;
}

crag_status raster_check_length(opening *job, const raster *file, GDALDatasetH dataset)
{
    if (!EQUAL(file->driver, "ENVI") && !EQUAL(file->driver, "netCDF"))
        return CRAG_OK;
    char **files = GDALGetFileList(dataset);
    VSIStatBufL found;
    double header =
        files && VSIStatL(files[0], &found) == 0 ? header_bytes(file, dataset, files[0]) : -1;
    CSLDestroy(files);
    double needed =
        header + (double)file->width * file->height * GDALGetRasterCount(dataset) *
                     GDALGetDataTypeSizeBytes(GDALGetRasterDataType(GDALGetRasterBand(dataset, 1)));
    if (header >= 0 && (double)found.st_size < needed)
        return REFUSE(job, "%s is truncated: it has %.0f bytes, and its cells need %.0f",
                      file->name, (double)found.st_size, needed);
    return CRAG_OK;
}
