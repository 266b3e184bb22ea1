/* Cairo's own PNG writer cannot be told to be quick, nor to keep a comment. */
#include <png.h>
#include <stdlib.h>

#include "report/figure/encode.h"

/* libpng would print these. */
static void on_error(png_structp png, png_const_charp message)
{
    (void)message;
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static void write_image(png_structp png, png_infop info, const uint32_t *pixels, int width,
                        int height, const char *provenance, png_bytep row)
{
    char key[] = "Comment";
    phrase comment = say("%s", provenance);
    png_text text = {.compression = PNG_ITXT_COMPRESSION_NONE, .key = key, .text = comment.text};
    png_set_IHDR(png, info, (png_uint_32)width, (png_uint_32)height, 8, PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_text(png, info, &text, 1);
    png_set_filter(png, 0, PNG_FILTER_UP);
    png_set_compression_level(png, 1);
    png_write_info(png, info);
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++)
            for (int channel = 0; channel < 3; channel++)
                row[3 * x + channel] = (png_byte)(pixels[y * width + x] >> (16 - 8 * channel));
        png_write_row(png, row);
    }
    png_write_end(png, NULL);
}

static bool write_guarded(png_structp png, png_infop info, const uint32_t *pixels, int width,
                          int height, const char *provenance, png_bytep row)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    write_image(png, info, pixels, width, height, provenance, row);
    return true;
}

bool png_encode(FILE *stream, const uint32_t *pixels, int width, int height, const char *provenance)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    png_bytep row = malloc(3 * (size_t)width);
    png_init_io(png, stream);
    bool written = info && row && write_guarded(png, info, pixels, width, height, provenance, row);
    free(row);
    png_destroy_write_struct(&png, &info);
    return written;
}
