/* What most tests of the machine start from: one host, and a puppet that has yet to speak. */
#pragma once

#include "tests/support/puppet.h"

enum { V2 = 2 << 8, V3 = 3 << 8, V3_IPV4 = V3 | 64, SCENE_HOST = 9 };

/* The host's ID when none is set: its IPv4 address. */
#define SCENE_HOST_ID UINT32_C(0x0A000009)

typedef struct scene {
    sim sim;
    sim_host *host;
    puppet router;
} scene;

/* Either pointer may be null. The caller ends with sim_free(&s->sim). */
static inline void scene_set(scene *s, instance_id instance, const link_settings *settings,
                             const machine_options *options)
{
    s->sim = (sim){SIM_START};
    s->host = sim_add_host(&s->sim, SCENE_HOST, settings ? settings : &(link_settings){0}, options);
    s->router = puppet_new(s->host, instance, 1);
}

static inline neighbor_state scene_state(const scene *s)
{
    return sim_state(s->host, s->router.router);
}

static inline uint64_t scene_dropped(const scene *s, drop_reason reason)
{
    return machine_counters(s->host->machine, 0)->dropped[reason];
}

/* One of the puppet's own externals. */
static inline sim_lsa scene_lsa(const scene *s, uint32_t number, uint32_t sequence)
{
    return sim_external(instance_dialect(s->router.instance), s->router.router, number, sequence,
                        1);
}
