#include "tools/speaker/peering_words.h"

#include "db/base/text.h"

void report_neighbor(const notifier *to, const neighbor_view *neighbor, neighbor_state before,
                     const char *reason, bool every_step)
{
    if (neighbor->state != NEIGHBOR_FULL && before != NEIGHBOR_FULL && !every_step)
        return;
    string words = {0};
    string_add(&words, "%s %s: %s at %s ", neighbor->link, instance_text(neighbor->instance).s,
               ow_id_text(neighbor->router).s, ow_address_text(&neighbor->address).s);
    bool typed = neighbor->network != NETWORK_UNKNOWN;
    if (neighbor->state == NEIGHBOR_FULL)
        string_add(&words, "is full (%s%s%s area %s; our router ID is %s)",
                   typed ? network_type_name(neighbor->network) : "", typed ? ", " : "",
                   area_type_name(neighbor->area_type), ow_id_text(neighbor->area).s,
                   ow_id_text(neighbor->own_router).s);
    else
        string_add(&words, "went from %s to %s (%s)", neighbor_state_name(before),
                   neighbor_state_name(neighbor->state), reason);
    notify(to, before == NEIGHBOR_FULL ? NOTICE_WARNING : NOTICE_NOTE, "%s.", words.at);
    vec_free(&words);
}

void report_diagnosis(const notifier *to, const diagnosis *found)
{
    notify(to, NOTICE_WARNING, "%s%s%s: %s [%s]\n%s", found->link, found->instance ? " " : "",
           found->instance ? instance_text(found->instance).s : "", found->cause,
           diagnosis_name(found->code), found->advice);
}
