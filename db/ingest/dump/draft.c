#include "db/ingest/dump/draft.h"

/* More than fit in any LSA. */
enum { MAX_ITEMS = OW_MAX_LSA_SIZE / 4, TOS_ENTRY_SIZE = 4 };

void draft_clear(draft *lsa)
{
    lsa->head = (record){0};
    lsa->items.count = lsa->tos_metrics.count = 0;
}

void draft_free(draft *lsa)
{
    vec_free(&lsa->items);
    vec_free(&lsa->tos_metrics);
}

static void add_to_item(draft *lsa, const record *values)
{
    bool is_next = lsa->items.count == 0 || (vec_last(&lsa->items)->has & values->has);
    if (is_next && lsa->items.count < MAX_ITEMS)
        vec_push(&lsa->items, (record){0});
    record_copy(vec_last(&lsa->items), values, ITEM_FIELDS);
}

void draft_add(draft *lsa, const record *values)
{
    if (record_has(values, F_FLAGS))
        record_set(&lsa->head, F_FLAGS, record_get(&lsa->head, F_FLAGS) | values->number[F_FLAGS]);
    record_copy(&lsa->head, values, HEAD_FIELDS & ~lsa->head.has);
    if (values->has & ITEM_FIELDS)
        add_to_item(lsa, values);
    if (record_has(values, F_TOS) && lsa->items.count && lsa->tos_metrics.count < MAX_ITEMS)
        vec_push(&lsa->tos_metrics,
                 (tos_metric){lsa->items.count - 1, (uint8_t)values->number[F_TOS],
                              (uint16_t)values->number[F_TOS_METRIC]});
}

uint8_t draft_version(const draft *lsa)
{
    field_set has = lsa->head.has | (lsa->items.count ? lsa->items.at[0].has : 0);
    if (has & BIT(F_MASK))
        return 2;
    bool only_v3 = draft_kind(lsa) == OW_LSA_LINK || draft_kind(lsa) == OW_LSA_INTRA_AREA_PREFIX ||
                   (has & (BIT(F_PREFIX) | BIT(F_NEIGHBOR_INTERFACE) | BIT(F_DESTINATION))) ||
                   (record_get(&lsa->head, F_OPTIONS) & OPTION_OF_V3);
    return only_v3 ? 3 : 0;
}

static uint32_t options_of(const draft *lsa, ow_dialect dialect)
{
    uint32_t options = record_get(&lsa->head, F_OPTIONS) & (BIT(OPTION_FLAGS_SHIFT) - 1);
    return dialect == OW_V2 && (options & OW_OPTION_V3_L) ? options | OW_OPTION_V2_L : options;
}

ow_lsa_header draft_header(const draft *lsa, ow_dialect dialect)
{
    const record *head = &lsa->head;
    uint32_t age = record_get(head, F_AGE) | (record_has(head, F_DO_NOT_AGE) ? OW_DO_NOT_AGE : 0);
    return (ow_lsa_header){
        .age = (uint16_t)age,
        .type = ow_lsa_type_of(dialect, draft_kind(lsa)),
        .id = record_get(head, F_ID),
        .advertising_router = record_get(head, F_ROUTER),
        .sequence = record_has(head, F_SEQUENCE) ? head->number[F_SEQUENCE] : OW_INITIAL_SEQUENCE,
        .length = (uint16_t)record_get(head, F_LENGTH),
        .options = dialect == OW_V2 ? (uint8_t)options_of(lsa, dialect) : 0,
    };
}

/* Bodies */

static ow_cursor write_tos_metrics(const draft *lsa, uint32_t item, uint32_t *next, ow_builder *out)
{
    size_t start = out->size;
    for (; *next < lsa->tos_metrics.count && lsa->tos_metrics.at[*next].item == item; ++*next) {
        ow_write_u8(out, lsa->tos_metrics.at[*next].tos);
        ow_write_u8(out, 0);
        ow_write_u16(out, lsa->tos_metrics.at[*next].metric);
    }
    size_t size = MIN(out->size - start, (size_t)UINT8_MAX * TOS_ENTRY_SIZE);
    return ow_cursor_over((ow_bytes){out->data + start, size});
}

static void write_router(const draft *lsa, ow_dialect dialect, ow_builder *out)
{
    size_t tos_size = (size_t)lsa->tos_metrics.count * TOS_ENTRY_SIZE;
    ow_builder tos = ow_builder_over(mem_zeroed(tos_size, 1), tos_size);
    ow_router_link *links = mem_zeroed(lsa->items.count, sizeof *links);
    for (uint32_t i = 0, next_tos = 0; i < lsa->items.count; i++) {
        const record *item = &lsa->items.at[i];
        links[i] = (ow_router_link){
            .type = (uint8_t)record_get(item, F_LINK_TYPE),
            .metric = (uint16_t)record_get(item, F_METRIC),
            .id = record_get(item, F_LINK_ID),
            .data = record_get(item, F_LINK_DATA),
            .neighbor_interface = record_get(item, F_NEIGHBOR_INTERFACE),
            .tos = write_tos_metrics(lsa, i, &next_tos, &tos),
        };
    }
    uint32_t among_options =
        (record_get(&lsa->head, F_OPTIONS) & ~(uint32_t)OPTION_OF_V3) >> OPTION_FLAGS_SHIFT;
    ow_router_lsa body = {(uint8_t)(record_get(&lsa->head, F_FLAGS) | among_options),
                          options_of(lsa, dialect)};
    ow_write_router_body(out, dialect, &body, links, lsa->items.count);
    free(links);
    free(tos.data);
}

static void write_network(const draft *lsa, ow_dialect dialect, ow_builder *out)
{
    uint32_t *routers = mem_zeroed(lsa->items.count, sizeof *routers);
    for (uint32_t i = 0; i < lsa->items.count; i++)
        routers[i] = record_get(&lsa->items.at[i], F_ATTACHED);
    ow_network_lsa body = {.options = options_of(lsa, dialect)};
    ow_write_network_body(out, dialect, &body, routers, lsa->items.count);
    free(routers);
}

static ow_listed_prefix listed_prefix(const draft *lsa, uint32_t i)
{
    if (i >= lsa->items.count)
        return (ow_listed_prefix){0};
    const record *item = &lsa->items.at[i];
    return (ow_listed_prefix){record_prefix(item), (uint8_t)record_get(item, F_PREFIX_OPTIONS),
                              record_get(item, F_METRIC)};
}

static void write_summary(const draft *lsa, ow_dialect dialect, ow_builder *out)
{
    ow_listed_prefix only = listed_prefix(lsa, 0);
    ow_write_summary_body(out, dialect, &(ow_summary_lsa){only.prefix, only.options, only.metric});
}

static void write_asbr_summary(const draft *lsa, ow_dialect dialect, ow_builder *out)
{
    ow_asbr_summary_lsa body = {record_get(&lsa->head, F_DESTINATION), options_of(lsa, dialect),
                                listed_prefix(lsa, 0).metric};
    ow_write_asbr_summary_body(out, dialect, &body);
}

static void write_external(const draft *lsa, ow_dialect dialect, ow_builder *out)
{
    const record *head = &lsa->head;
    ow_listed_prefix only = listed_prefix(lsa, 0);
    ow_external_lsa body = {
        .prefix = only.prefix,
        .prefix_options = only.options,
        .type2 = record_has(head, F_METRIC_TYPE) ? head->number[F_METRIC_TYPE] == 2
                                                 : record_get(head, F_FLAGS) & OW_ROUTER_E,
        .has_tag = record_has(head, F_TAG),
        .metric = only.metric,
        .tag = record_get(head, F_TAG),
        .forwarding = head->address,
    };
    ow_write_external_body(out, dialect, &body);
}

static void write_prefixes(const draft *lsa, ow_dialect dialect, ow_builder *out)
{
    const record *head = &lsa->head;
    ow_listed_prefix *prefixes = mem_zeroed(lsa->items.count, sizeof *prefixes);
    for (uint32_t i = 0; i < lsa->items.count; i++)
        prefixes[i] = listed_prefix(lsa, i);
    if (draft_kind(lsa) == OW_LSA_LINK) {
        ow_link_lsa body = {(uint8_t)record_get(head, F_PRIORITY), options_of(lsa, dialect),
                            head->address};
        ow_write_link_body(out, &body, prefixes, lsa->items.count);
    } else {
        ow_intra_area_prefix_lsa body = {
            ow_lsa_type_of(dialect, (ow_lsa_kind)record_get(head, F_REFERENCED_KIND)),
            record_get(head, F_REFERENCED_ID), record_get(head, F_REFERENCED_ROUTER)};
        ow_write_intra_area_prefix_body(out, &body, prefixes, lsa->items.count);
    }
    free(prefixes);
}

static void write_body(const draft *lsa, ow_dialect dialect, ow_builder *out)
{
    switch (draft_kind(lsa)) {
    case OW_LSA_ROUTER:
        write_router(lsa, dialect, out);
        break;
    case OW_LSA_NETWORK:
        write_network(lsa, dialect, out);
        break;
    case OW_LSA_SUMMARY:
        write_summary(lsa, dialect, out);
        break;
    case OW_LSA_ASBR_SUMMARY:
        write_asbr_summary(lsa, dialect, out);
        break;
    case OW_LSA_EXTERNAL:
    case OW_LSA_NSSA:
        write_external(lsa, dialect, out);
        break;
    default:
        write_prefixes(lsa, dialect, out);
    }
}

void draft_write(const draft *lsa, ow_dialect dialect, ow_builder *out)
{
    ow_lsa_header header = draft_header(lsa, dialect);
    size_t start = ow_begin_lsa(out, dialect, &header);
    write_body(lsa, dialect, out);
    /* The mask goes in as printed: it may have holes, or be set where it has no meaning. */
    if (dialect == OW_V2 && draft_kind(lsa) != OW_LSA_ROUTER)
        ow_patch_u32(out, start + OW_LSA_HEADER_SIZE, record_get(&lsa->head, F_MASK));
    ow_finish_lsa(out, start);
}
