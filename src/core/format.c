#include "core/format.h"

#include <locale.h>
#include <stdio.h>

int format_text(char *text, size_t size, const char *format, va_list arguments)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), outer = uselocale(plain);
    int length = vsnprintf(text, size, format, arguments);
    uselocale(outer);
    if (plain)
        freelocale(plain);
    return length;
}
