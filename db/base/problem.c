#include "db/base/problem.h"

#include <stdarg.h>
#include <stdio.h>

bool fail(problem *why, const char *format, ...)
{
    problem next; /* the arguments may quote `why` itself */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(next.message, sizeof next.message, format, arguments);
    va_end(arguments);
    *why = next;
    return false;
}

void notify(const notifier *to, notice_level level, const char *format, ...)
{
    if (!to || !to->notice)
        return;
    problem text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.message, sizeof text.message, format, arguments);
    va_end(arguments);
    to->notice(to->context, level, text.message);
}
