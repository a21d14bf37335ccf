#include "db/ingest/dump/contents.h"

const instance_id dump_instances[3] = {INSTANCE_V2, INSTANCE_V3, INSTANCE_V3_IPV4};

contents contents_empty(void)
{
    return (contents){.links = KEY_SET(label)};
}

void contents_free(contents *found)
{
    for_each (char *, file, &found->files)
        free(*file);
    for_each (view, each, &found->views)
        vec_free(&each->routers);
    for_each (entry, item, &found->entries)
        free(item->fault);
    vec_free(&found->files);
    vec_free(&found->sessions);
    vec_free(&found->views);
    vec_free(&found->entries);
    vec_free(&found->facts);
    vec_free(&found->bytes);
    vec_free(&found->instances);
    key_set_free(&found->links);
}

label label_of(span text)
{
    label made = {0};
    memcpy(made.s, text.at, MIN(text.size, MAX_FREE_TEXT));
    return made;
}

static bool has_room(contents *found, size_t count, size_t limit)
{
    found->too_much |= count >= limit;
    return count < limit;
}

uint32_t contents_session(contents *found, const char *file, const label *host)
{
    for (uint32_t i = found->sessions.count; i-- > 0 && found->sessions.at[i].file == file;)
        if (label_is(&found->sessions.at[i].host, host))
            return i;
    if (has_room(found, found->sessions.count, MAX_DUMP_VIEWS))
        vec_push(&found->sessions, (session){file, *host});
    return found->sessions.count - 1;
}

static bool is_same_view(const view *a, const view *b)
{
    return a->session == b->session && a->viewer == b->viewer && a->instance == b->instance &&
           a->vendor == b->vendor && label_is(&a->process, &b->process) &&
           label_is(&a->vrf, &b->vrf);
}

uint32_t contents_view(contents *found, const view *like)
{
    for (uint32_t i = found->views.count; i-- > 0;)
        if (is_same_view(&found->views.at[i], like))
            return i;
    if (has_room(found, found->views.count, MAX_DUMP_VIEWS))
        vec_push(&found->views, *like);
    return found->views.count - 1;
}

void contents_add(contents *found, entry item, ow_bytes lsa)
{
    if (!has_room(found, found->entries.count, MAX_DUMP_ENTRIES) ||
        !has_room(found, found->bytes.count, MAX_DUMP_BYTES)) {
        free(item.fault);
        return;
    }
    if (verdict_has_bytes(item.verdict)) {
        item.offset = found->bytes.count;
        item.header.length = (uint16_t)lsa.size;
        vec_reserve(&found->bytes, found->bytes.count + lsa.size);
        memcpy(found->bytes.at + item.offset, lsa.data, lsa.size);
        found->bytes.count += (uint32_t)lsa.size;
    }
    if (item.named)
        vec_push(&found->views.at[item.view].routers, item.header.advertising_router);
    vec_push(&found->entries, item);
}

ow_lsa entry_lsa(const contents *found, const entry *item)
{
    return ow_lsa_view((ow_bytes){found->bytes.at + item->offset, item->header.length},
                       instance_dialect(entry_view(found, item)->instance));
}
