#include "db/ingest/capture/container.h"

#include <inttypes.h>
#include <stdio.h>

enum { MAX_INTERFACE_NAME = 80 };

void container_free(container *file)
{
    container_drop_interfaces(file);
    vec_free(&file->interfaces);
    file->close(file);
}

static bool name_is_taken(const container *file, const char *name)
{
    for_each (const file_interface, other, &file->interfaces)
        if (strcmp(other->name, name) == 0)
            return true;
    return false;
}

void container_add_interface(container *file, ow_bytes name, uint32_t link_type)
{
    string text = {0};
    size_t size = name.size ? strnlen((const char *)name.data, name.size) : 0;
    string_add_printable(&text, name.data, MIN(size, MAX_INTERFACE_NAME));
    if (size == 0)
        string_add(&text, "interface %u", file->interfaces.count);
    else if (name_is_taken(file, text.at))
        string_add(&text, " (interface %u)", file->interfaces.count);
    vec_push(&file->interfaces, (file_interface){text.at, link_type, NONE});
}

void container_drop_interfaces(container *file)
{
    for_each (file_interface, interface, &file->interfaces)
        free(interface->name);
    file->interfaces.count = 0;
}

bool container_damage(container *file, const char *format, ...)
{
    if (!file->damaged) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(file->damage.message, sizeof file->damage.message, format, arguments);
        va_end(arguments);
    }
    file->damaged = true;
    return false;
}

bool container_cut_off(container *file)
{
    const char *cause = stream_error(file->in) ? stream_error(file->in) : "it is cut off";
    if (file->frames == 0)
        return container_damage(file, "before its first frame, %s", cause);
    return container_damage(file, "after frame %" PRIu64 ", %s", file->frames, cause);
}

timestamp container_time(int64_t seconds, int64_t microseconds)
{
    if (seconds < 0 || seconds >= TIME_LIMIT / SECOND)
        return seconds < 0 ? 0 : TIME_LIMIT;
    return MIN(seconds * SECOND + MAX(microseconds, 0), TIME_LIMIT);
}
