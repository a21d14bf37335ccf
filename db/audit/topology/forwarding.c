/* Loops and black holes: follows packets for every prefix from each router's table to the next. */
#include "db/audit/topology/audit.h"

#include "db/audit/topology/steps.h"

/* Where packets come to grief. Faults at the same routers make one finding. */
typedef struct fault_key {
    uint32_t code;
    uint32_t router; /* the one that drops them, or the lowest in the loop */
    uint32_t next;   /* in a loop, the one after it; else NONE */
} fault_key;

typedef struct fault {
    u32_vec routers; /* the loop in its order; or those that send to the black hole */
    u32_vec prefixes;
} fault;

typedef struct visit {
    uint32_t row;
    const uint32_t *next;
} visit;

typedef enum mark { UNSEEN, ON_PATH, DONE } mark;

typedef struct walk {
    const u32_vec *roots;
    step_table rows;
    uint8_t *marks; /* by row */
    VEC(visit) path;
    key_set fault_keys;
    VEC(fault) faults;
} walk;

static fault *note_fault(walk *self, fault_key key, uint32_t prefix)
{
    uint32_t number = key_set_add(&self->fault_keys, &key);
    if (number == self->faults.count)
        vec_push(&self->faults, (fault){0});
    fault *it = &self->faults.at[number];
    if (!it->prefixes.count || *vec_last(&it->prefixes) != prefix)
        vec_push(&it->prefixes, prefix);
    return it;
}

/* The path has come back to `row`. */
static void note_loop(walk *self, uint32_t row, uint32_t prefix)
{
    const visit *loop = vec_last(&self->path);
    uint32_t length = 1, lowest = 0;
    for (; loop->row != row; length++)
        loop--;
    for (uint32_t i = 1; i < length; i++)
        if (loop[i].row < loop[lowest].row)
            lowest = i;

    const uint32_t *roots = self->roots->at;
    fault_key key = {FORWARDING_LOOP, roots[loop[lowest].row],
                     roots[loop[(lowest + 1) % length].row]};
    fault *it = note_fault(self, key, prefix);
    for (uint32_t i = it->routers.count ? length : 0; i < length; i++)
        vec_push(&it->routers, roots[loop[(lowest + i) % length].row]);
}

/* To follow a default or a range to a router that knows no more is how filters work. */
static void check_handover(walk *self, uint32_t from, uint32_t to, uint32_t prefix)
{
    step there = self->rows.at[to].steps[prefix];
    if (there != STEP_DISCARD &&
        !(there == STEP_NO_ROUTE && self->rows.at[from].steps[prefix] & STEP_EXACT))
        return;
    fault *it = note_fault(self, (fault_key){BLACK_HOLE, self->roots->at[to], NONE}, prefix);
    if (!u32_vec_has(&it->routers, self->roots->at[from]))
        vec_push(&it->routers, self->roots->at[from]);
}

static void enter(walk *self, uint32_t row, uint32_t prefix)
{
    self->marks[row] = ON_PATH;
    vec_push(&self->path, (visit){row, steps_next(&self->rows.at[row], prefix)});
}

static void follow(walk *self, uint32_t start, uint32_t prefix)
{
    enter(self, start, prefix);
    while (self->path.count) {
        visit *at = vec_last(&self->path);
        uint32_t next = *at->next++;
        if (next == NONE) {
            self->marks[at->row] = DONE;
            self->path.count--;
            continue;
        }
        check_handover(self, at->row, next, prefix);
        if (self->marks[next] == UNSEEN)
            enter(self, next, prefix);
        else if (self->marks[next] == ON_PATH)
            note_loop(self, next, prefix);
    }
}

/* By prefix: whether a live router has it or redistributes it. A summary alone proves nothing. */
static bool *find_destinations(const audit *self)
{
    const route_domain *domain = self->domain;
    bool *exists = mem_zeroed(domain->prefixes.count, sizeof *exists);
    for (uint32_t a = 0; a < domain->areas.count; a++)
        for_each (const domain_stub, stub, &domain->areas.at[a].stubs)
            exists[stub->prefix] |= !stub->down && survey_is_live(&self->survey, a, stub->vertex);
    for_each (const domain_external, external, &domain->externals)
        exists[external->prefix] |= survey_router_is_live(&self->survey, domain, external->router);
    return exists;
}

static void report_fault(audit *self, const fault_key *key, const fault *it)
{
    finding *found = audit_raise(self, (topology_code)key->code, NONE, "Packets for ");
    audit_cite_router(self, found, key->router);
    audit_list_prefixes(self, found, &it->prefixes);
    finding_subject(found, "%s", audit_router_id(self, key->router).s);
    if (key->code == FORWARDING_LOOP) {
        finding_subject(found, "%s", audit_router_id(self, key->next).s);
        string_add(&found->message, " circle between ");
        audit_list_routers(self, found, &it->routers);
        string_add(&found->message, ".");
    } else {
        string_add(&found->message, " are sent by ");
        audit_list_routers(self, found, &it->routers);
        string_add(&found->message, " to %s, which has no OSPF route for them.",
                   audit_router_name(self, key->router).s);
    }
    for_each (const uint32_t, router, &it->routers)
        audit_cite_router(self, found, *router);
    found->weight = it->prefixes.count;
    audit_weigh_tables(self, found);
}

void check_forwarding(audit *self, const u32_vec *roots)
{
    walk packets = {
        .roots = roots,
        .rows = steps_compute(self->domain, roots),
        .marks = mem_zeroed(roots->count, sizeof *packets.marks),
        .fault_keys = KEY_SET(fault_key),
    };
    bool *exists = find_destinations(self);
    for_each (const uint32_t, prefix, &self->domain->prefix_order) {
        memset(packets.marks, UNSEEN, roots->count);
        for (uint32_t row = 0; exists[*prefix] && row < roots->count; row++)
            if (packets.marks[row] == UNSEEN)
                follow(&packets, row, *prefix);
    }
    for (uint32_t i = 0; i < packets.faults.count; i++) {
        report_fault(self, key_set_key(&packets.fault_keys, i), &packets.faults.at[i]);
        vec_free(&packets.faults.at[i].routers);
        vec_free(&packets.faults.at[i].prefixes);
    }
    free(exists);
    free(packets.marks);
    steps_free(&packets.rows);
    vec_free(&packets.path);
    vec_free(&packets.faults);
    key_set_free(&packets.fault_keys);
}
