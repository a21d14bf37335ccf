#include "speaker/machine/terms.h"

#include "speaker/machine/authentication.h"
#include "speaker/machine/diagnosis.h"
#include "speaker/machine/interface.h"

#include <stdio.h>

enum { DEFAULT_HELLO_INTERVAL = 10, HELLOS_TO_DIE = 4 };

/* Duplicate address detection hides a new link-local address for about this long. */
#define ADDRESS_SETTLING (3 * SECOND)

/* Made-up router IDs come from 198.18.0.0/15, which RFC 2544 keeps out of real networks. */
#define MADE_UP_IDS UINT32_C(0xC6120000)
enum { MADE_UP_ID_COUNT = 1 << 17 };

bool is_link_local(const ow_address *address)
{
    return address->family == OW_IPV6 && address->bytes[0] == 0xFE && address->bytes[1] >> 6 == 2;
}

static bool serves(const link_address *own, uint8_t version)
{
    return version == 2 ? own->address.family == OW_IPV4 : is_link_local(&own->address);
}

static bool shares_subnet(const link_address *own, const ow_address *other)
{
    ow_prefix subnet = ow_prefix_of(own->address, own->prefix_length);
    return ow_prefix_contains(&subnet, other);
}

/* Our address in the subnet of `near`, or failing that any that suits the version; or null. */
static const link_address *own_address(const machine_link *link, uint8_t version,
                                       const ow_address *near)
{
    const link_address *found = NULL;
    for (size_t i = 0; i < link->status.address_count; i++) {
        const link_address *own = &link->status.addresses[i];
        if (!serves(own, version))
            continue;
        if (near && shares_subnet(own, near))
            return own;
        if (!found)
            found = own;
    }
    return found;
}

/* It depends only on the link's addresses, so that a restart comes back as the same router. */
uint32_t link_router_id(const machine_link *link)
{
    if (link->settings.router_id)
        return link->settings.router_id;
    const link_address *own = own_address(link, 2, NULL);
    if (own && link->ids_refused == 0)
        return ow_ipv4_number(&own->address);
    if (!own)
        own = own_address(link, 3, NULL);
    uint32_t digest = 0;
    for (size_t i = 0; own && i < sizeof own->address.bytes; i++)
        digest = digest * 263 + own->address.bytes[i];
    return MADE_UP_IDS + (digest + link->ids_refused) % MADE_UP_ID_COUNT;
}

bool settings_want(const link_settings *settings, instance_id instance)
{
    for (size_t i = 0; i < settings->instance_count; i++)
        if (settings->instances[i] == instance)
            return true;
    return settings->instance_count == 0;
}

bool link_has_address(const machine_link *link, const ow_address *address)
{
    for (size_t i = 0; i < link->status.address_count; i++)
        if (ow_address_compare(&link->status.addresses[i].address, address) == 0)
            return true;
    return false;
}

static link_terms overridden(link_terms terms, const link_settings *settings)
{
    static const uint32_t area_options[] = {
        [AREA_TYPE_NORMAL] = OW_OPTION_E, [AREA_TYPE_STUB] = 0, [AREA_TYPE_NSSA] = OW_OPTION_N};
    if (settings->has_area)
        terms.area = settings->area;
    if (settings->area_type != AREA_TYPE_UNKNOWN) {
        terms.options &= ~(uint32_t)(OW_OPTION_E | OW_OPTION_N);
        terms.options |= area_options[settings->area_type];
    }
    if (settings->hello_interval)
        terms.hello_interval = settings->hello_interval;
    if (settings->dead_interval)
        terms.dead_interval = settings->dead_interval;
    return terms;
}

static ow_text words(const char *text)
{
    ow_text copy;
    snprintf(copy.s, sizeof copy.s, "%s", text);
    return copy;
}

static ow_text seconds_text(uint32_t seconds)
{
    ow_text text;
    snprintf(text.s, sizeof text.s, "%u s", seconds);
    return text;
}

static ow_text authentication_text(ow_auth_type type)
{
    static const char *const names[] = {
        [OW_AUTH_NONE] = "none",
        [OW_AUTH_SIMPLE] = "simple",
        [OW_AUTH_CRYPTOGRAPHIC] = "cryptographic",
        [OW_AUTH_EXTENDED] = "extended cryptographic",
        [OW_AUTH_TRAILER] = "trailer",
        [OW_AUTH_UNKNOWN] = "unknown",
    };
    return words(names[type]);
}

static ow_text subnet_text(const link_terms *terms)
{
    ow_prefix subnet = ow_prefix_of(terms->local.address, terms->local.prefix_length);
    return ow_prefix_text(&subnet);
}

disagreement terms_compare(const link_terms *theirs, const link_terms *ours)
{
    area_type their_type = area_type_of(theirs->options), our_type = area_type_of(ours->options);
    if (theirs->area != ours->area)
        return (disagreement){"area", ow_id_text(theirs->area), ow_id_text(ours->area)};
    if (their_type != our_type)
        return (disagreement){"area type", words(area_type_name(their_type)),
                              words(area_type_name(our_type))};
    if (theirs->hello_interval != ours->hello_interval)
        return (disagreement){"Hello interval", seconds_text(theirs->hello_interval),
                              seconds_text(ours->hello_interval)};
    if (theirs->dead_interval != ours->dead_interval)
        return (disagreement){"dead interval", seconds_text(theirs->dead_interval),
                              seconds_text(ours->dead_interval)};
    if (theirs->authentication != ours->authentication)
        return (disagreement){"authentication", authentication_text(theirs->authentication),
                              authentication_text(ours->authentication)};
    if (theirs->mask != ours->mask)
        return (disagreement){"network mask", ow_id_text(theirs->mask), ow_id_text(ours->mask)};
    if (ow_address_compare(&theirs->local.address, &ours->local.address) != 0)
        return (disagreement){"subnet", subnet_text(theirs), subnet_text(ours)};
    return (disagreement){0};
}

disagreement terms_check(const link_terms *terms, const link_settings *settings)
{
    link_terms chosen = overridden(*terms, settings);
    return terms_compare(terms, &chosen);
}

static void want_subnet(interface *on, uint32_t router, const ow_address *source, uint32_t mask)
{
    ow_prefix subnet = ow_prefix_of_mask(ow_ipv4_number(source), mask);
    /* A router with several subnets on the link says Hello in each, and one is enough. */
    if (!interface_has_neighbor(on, NEIGHBOR_TWO_WAY, NEIGHBOR_FULL, NULL))
        diagnose(on, DIAGNOSIS_NO_ADDRESS, "%s is heard, but we have no IPv4 address%s%s.",
                 ow_id_text(router).s, subnet.length ? " in its subnet, " : "",
                 subnet.length ? ow_prefix_text(&subnet).s : "");
}

bool terms_explain_subnet(const neighbor *deaf)
{
    interface *on = deaf->interface;
    uint32_t mask = on->terms.mask;
    if (instance_version(on->instance) != 2 || mask == UINT32_MAX ||
        !((ow_ipv4_number(&deaf->address) ^ ow_ipv4_number(&on->terms.local.address)) & mask))
        return false;
    want_subnet(on, deaf->router, &deaf->address, mask);
    return true;
}

static bool choose_address(interface *on, const ow_packet *packet, const ow_hello *hello,
                           const ow_address *source, link_address *local)
{
    const link_address *own = own_address(on->link, packet->version, source);
    /* Only a link with an election is sure to be a subnet; others may be unnumbered. */
    if (own && (packet->version == 3 || !hello->designated_router || shares_subnet(own, source))) {
        *local = *own;
        return true;
    }
    if (packet->version == 2)
        want_subnet(on, packet->router, source, hello->mask);
    else if (on->machine->now >= on->link->up_since + ADDRESS_SETTLING)
        diagnose(on, DIAGNOSIS_NO_ADDRESS, "%s is heard, but we have no IPv6 link-local address.",
                 ow_id_text(packet->router).s);
    return false;
}

/* The options that we echo. The rest announce abilities that we lack, such as LLS. */
static uint32_t echoed_options(uint8_t version, uint32_t heard, ow_auth_type authentication)
{
    uint32_t echoed = OW_OPTION_E | OW_OPTION_N;
    if (version == 3)
        echoed |= OW_OPTION_V6 | OW_OPTION_R | OW_OPTION_AF;
    return (heard & echoed) | (authentication == OW_AUTH_TRAILER ? OW_OPTION_AT : 0);
}

bool terms_of_hello(interface *on, const ow_packet *packet, const ow_address *source,
                    link_terms *terms)
{
    const link_settings *settings = &on->link->settings;
    ow_hello hello = ow_hello_body(packet);
    *terms = (link_terms){
        .area = packet->area,
        .options = echoed_options(packet->version, hello.options, packet->auth.type),
        .mask = hello.mask,
        .hello_interval = hello.hello_interval,
        .dead_interval = hello.dead_interval,
        .authentication = packet->auth.type,
    };
    disagreement differs = terms_check(terms, settings);
    if (hello.designated_router && (settings->network == NETWORK_POINT_TO_POINT ||
                                    settings->network == NETWORK_POINT_TO_MULTIPOINT))
        differs = (disagreement){"network type", words("broadcast or nbma"),
                                 words(network_type_name(settings->network))};
    if (differs.matter) {
        diagnose(on, DIAGNOSIS_MISMATCH, "%s has %s %s, but %s is set here.",
                 ow_id_text(packet->router).s, differs.matter, differs.theirs.s, differs.ours.s);
        return false;
    }
    return choose_address(on, packet, &hello, source, &terms->local);
}

static const link_address *address_to_call_from(const interface *on)
{
    const link_settings *settings = &on->link->settings;
    uint8_t version = instance_version(on->instance);
    for (size_t i = 0; i < settings->neighbor_count; i++)
        if (settings->neighbors[i].family == (version == 2 ? OW_IPV4 : OW_IPV6))
            return own_address(on->link, version, &settings->neighbors[i]);
    return NULL;
}

bool terms_for_calling(const interface *on, link_terms *terms)
{
    const link_settings *settings = &on->link->settings;
    const link_address *own = address_to_call_from(on);
    bool chosen = settings->instance_count ? settings_want(settings, on->instance)
                                           : (uint8_t)on->instance == 0;
    if (!on->link->status.up || !own || !chosen)
        return false;

    uint8_t version = instance_version(on->instance);
    ow_prefix subnet = ow_prefix_of(own->address, own->prefix_length);
    uint16_t hello = settings->hello_interval ? settings->hello_interval : DEFAULT_HELLO_INTERVAL;
    uint32_t options = OW_OPTION_E | OW_OPTION_R | OW_OPTION_AF;
    if (interface_dialect(on) == OW_V3)
        options |= OW_OPTION_V6;
    link_terms defaults = {
        .options = echoed_options(version, options, default_authentication(on)),
        .mask = version == 2 ? ow_prefix_mask(&subnet) : 0,
        .hello_interval = hello,
        .dead_interval = HELLOS_TO_DIE * (uint32_t)hello,
        .authentication = default_authentication(on),
        .local = *own,
    };
    *terms = overridden(defaults, settings);
    return true;
}
