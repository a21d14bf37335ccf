#include "tools/common/journal.h"

#include "tools/common/terminal.h"

void event_print_untimed(FILE *out, const network_event *event)
{
    static const style styles[EVENT_KIND_COUNT] = {
        [EVENT_COVERAGE_LOST] = STYLE_YELLOW, [EVENT_ROUTER_UNREACHABLE] = STYLE_RED,
        [EVENT_LINK_DOWN] = STYLE_RED,        [EVENT_ROUTER_REACHABLE] = STYLE_GREEN,
        [EVENT_LINK_UP] = STYLE_GREEN,
    };
    fprintf(out, "  %-7s  %s%-7s  %s%s%s\n", instance_text(event->instance).s,
            event->has_area ? "area " : "     ", event->has_area ? ow_id_text(event->area).s : "",
            style_code(out, styles[event->kind]), event->message, style_code(out, STYLE_PLAIN));
}

void event_print(FILE *out, const network_event *event)
{
    progress_clear();
    fprintf(out, "%-23s",
            event->time == TIME_UNKNOWN ? "(undated)" : timestamp_column(event->time).s);
    event_print_untimed(out, event);
}

static void put_cost(json_writer *json, const char *key, uint32_t cost)
{
    if (cost != NONE)
        json_put_uint(json, key, cost);
}

void event_json(json_writer *json, const network_event *event)
{
    static const char *const announcements[] = {"intra", "inter", "external"};
    json_open_object(json, NULL);
    if (json->depth == 1)
        json_put_uint(json, "schema", JSON_SCHEMA);
    json_put_time(json, "time", event->time);
    json_put_string(json, "event", event_kind_name(event->kind));
    json_put_string(json, "instance", instance_text(event->instance).s);
    json_put_string(json, "area", event->has_area ? ow_id_text(event->area).s : NULL);
    json_put_string(json, "message", event->message);
    json_open_array(json, "routers");
    for_each (const uint32_t, router, &event->routers)
        json_put_id(json, NULL, *router);
    json_close_array(json);
    json_open_array(json, "prefixes");
    for_each (const ow_prefix, prefix, &event->prefixes)
        json_put_prefix(json, NULL, prefix);
    json_close_array(json);
    if (event->kind >= EVENT_PREFIX_WITHDRAWN)
        json_put_string(json, "announced", announcements[event->announced]);
    put_cost(json, "old_cost", event->old_cost);
    put_cost(json, "new_cost", event->new_cost);
    json_close_object(json);
}
