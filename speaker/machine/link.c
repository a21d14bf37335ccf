#include "speaker/machine/link.h"

#include "speaker/machine/authentication.h"
#include "speaker/machine/diagnosis.h"
#include "speaker/machine/interface.h"
#include "speaker/machine/terms.h"

#include <openssl/crypto.h>

/* A little over the default Hello interval, and over the usual PollInterval (RFC 2328 C.5). */
#define FIRST_SILENCE (11 * SECOND)
#define LATER_SILENCE (125 * SECOND)

/* A copy that lasts until release_copies. */
static const void *keep(copies *kept, const void *items, size_t count, size_t size)
{
    if (count == 0)
        return NULL;
    vec_push(kept, (struct copy){mem_copy(items, count * size), count * size});
    return vec_last(kept)->block;
}

static void release_copies(copies *kept)
{
    for_each (struct copy, each, kept) {
        OPENSSL_cleanse(each->block, each->size);
        free(each->block);
    }
    vec_free(kept);
}

static void keep_settings(machine_link *link, const link_settings *given)
{
    copies kept = {0};
    link_settings own = *given;
    VEC(ow_key) keys = {0};
    for (size_t i = 0; i < own.key_count; i++) {
        ow_key key = own.keys[i];
        key.secret.data = keep(&kept, key.secret.data, key.secret.size, 1);
        vec_push(&keys, key);
    }
    own.keys = keep(&kept, keys.at, keys.count, sizeof *own.keys);
    own.instances = keep(&kept, own.instances, own.instance_count, sizeof *own.instances);
    own.neighbors = keep(&kept, own.neighbors, own.neighbor_count, sizeof *own.neighbors);
    vec_free(&keys);
    release_copies(&link->settings_copies);
    link->settings_copies = kept;
    link->settings = own;

    /* Interfaces are otherwise made when they are first heard. */
    if (own.neighbor_count == 0)
        return;
    interface_for(link, instance_of(2, 0));
    interface_for(link, instance_of(3, 0));
    for (size_t i = 0; i < own.instance_count; i++)
        interface_for(link, own.instances[i]);
}

machine_link *link_new(machine *m, const char *name, const link_settings *settings)
{
    machine_link *link = mem_zeroed(1, sizeof *link);
    link->machine = m;
    link->number = m->links.count;
    link->name = mem_string(name);
    link->silence_due = TIME_NEVER;
    keep_settings(link, settings);
    return link;
}

void link_free(machine_link *link)
{
    for_each (interface *, each, &link->interfaces)
        interface_free(*each);
    vec_free(&link->interfaces);
    release_copies(&link->settings_copies);
    vec_free(&link->addresses);
    free(link->name);
    free(link);
}

static bool survives(const interface *on, const link_settings *next)
{
    const link_settings *present = &on->link->settings;
    bool plain = on->terms.authentication == OW_AUTH_NONE;
    bool keys_fit = plain ? !next->key_count || next->allow_unauthenticated : next->key_count > 0;
    return keys_fit && next->router_id == present->router_id && next->network == present->network &&
           settings_want(next, on->instance) && !terms_check(&on->terms, next).matter;
}

void link_configure(machine_link *link, const link_settings *settings)
{
    for_each (interface *, each, &link->interfaces) {
        interface *on = *each;
        if (on->neighbors.count == 0 || !survives(on, settings))
            interface_down(on, "our settings changed");
        carry_keys_over(on, settings);
        /* The operator may have mended something, and will want to know at once. */
        on->silent_until = on->silent_until == TIME_NEVER ? 0 : on->silent_until;
        memset(on->next_diagnosis, 0, sizeof on->next_diagnosis);
    }
    keep_settings(link, settings);
}

void link_set_status(machine_link *link, const link_status *status)
{
    bool renewed = status->up != link->status.up || status->index != link->status.index;
    link->addresses.count = 0;
    for (size_t i = 0; i < status->address_count; i++)
        vec_push(&link->addresses, status->addresses[i]);
    link->status = *status;
    link->status.addresses = link->addresses.at;

    for_each (interface *, each, &link->interfaces) {
        if (renewed)
            interface_down(*each, "the link went down");
        else if (!link_has_address(link, &(*each)->terms.local.address))
            interface_down(*each, "our address was removed");
    }
    if (renewed) {
        link->up_since = link->machine->now;
        link->silence_due = status->up ? link->up_since + FIRST_SILENCE : TIME_NEVER;
    }
}

void link_leave(machine_link *link)
{
    for_each (interface *, each, &link->interfaces) {
        interface_withdraw(*each, 0, "we are leaving");
        interface_down(*each, "we are leaving");
    }
    link->status.up = false;
    link->silence_due = TIME_NEVER;
}

void link_heard(machine_link *link)
{
    link->silence_due = link->machine->now + LATER_SILENCE;
}

void link_review(machine_link *link)
{
    if (link->machine->now < link->silence_due)
        return;
    link->silence_due = link->machine->now + DIAGNOSIS_REPEAT;
    for_each (interface *, each, &link->interfaces)
        if ((*each)->neighbors.count > 0)
            return;
    diagnose_link(link, DIAGNOSIS_SILENCE,
                  link->settings.instance_count
                      ? "No OSPF Hello of the chosen instances is being heard."
                      : "No OSPF Hello is being heard.");
}
