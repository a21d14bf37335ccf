#include "speaker/linux/driver.h"

#include "speaker/linux/groups.h"
#include "speaker/linux/interfaces.h"
#include "speaker/linux/privileges.h"
#include "speaker/linux/sockets.h"

#include <errno.h>
#include <unistd.h>

enum {
    FAMILIES = 2,
    PACKETS_PER_TURN = 64, /* after which timers get their turn */
};
#define COMPLAINT_INTERVAL (300 * SECOND)

static const uint8_t families[FAMILIES] = {OW_IPV4, OW_IPV6};

typedef struct family_use {
    bool wanted;
    bool shared;    /* with another program */
    int membership; /* of AllSPFRouters, or -1 */
} family_use;

typedef struct port {
    char *name;
    bool wanted;
    uint32_t index; /* the kernel's; 0 unless it is wanted and up */
    family_use uses[FAMILIES];
    timestamp next_complaint;
} port;

typedef struct raw_socket {
    driver *owner;
    int fd; /* -1 if the kernel lacks the family */
    loop_hook *hook;
} raw_socket;

struct driver {
    event_loop *loop;
    const notifier *notices;
    machine *machine;
    raw_socket sockets[FAMILIES];
    int watch;
    loop_hook *watch_hook;
    loop_hook *timer;
    loop_hook *lookout;
    VEC(port) ports; /* by the machine's link number */
    packet_buffer buffer;
};

static void close_if_open(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

void driver_reschedule(driver *d)
{
    loop_set_timer(d->timer, machine_deadline(d->machine));
}

static void on_deadline(void *context)
{
    driver *d = context;
    machine_tick(d->machine, clock_now());
    driver_reschedule(d);
}

static uint32_t link_of_index(const driver *d, uint32_t index)
{
    for (uint32_t link = 0; link < d->ports.count; link++)
        if (d->ports.at[link].index == index)
            return link;
    return NONE;
}

static void on_packets(void *context)
{
    const raw_socket *raw = context;
    driver *d = raw->owner;
    datagram packet;
    uint32_t index;
    for (int i = 0; i < PACKETS_PER_TURN && socket_receive(raw->fd, &d->buffer, &packet, &index);
         i++) {
        packet.link = link_of_index(d, index);
        if (packet.link != NONE)
            machine_receive(d->machine, &packet, clock_now());
    }
    driver_reschedule(d);
}

/* A full queue is loss like any other, and a link that has gone is about to be reported as such. */
static bool is_passing(int error)
{
    return error == EAGAIN || error == ENOBUFS || error == ENETDOWN || error == ENETUNREACH ||
           error == ENODEV;
}

static bool may_complain(port *about)
{
    if (clock_now() < about->next_complaint)
        return false;
    about->next_complaint = clock_now() + COMPLAINT_INTERVAL;
    return true;
}

void driver_send(driver *d, const datagram *packet)
{
    port *out = &d->ports.at[packet->link];
    const raw_socket *raw = &d->sockets[packet->destination.family == OW_IPV6];
    if (out->index == 0 || socket_send(raw->fd, packet, out->index))
        return;
    int error = errno;
    if (is_passing(error) || !may_complain(out))
        return;
    notify(d->notices, NOTICE_WARNING, "%s: cannot send to %s: %s.%s", out->name,
           ow_address_text(&packet->destination).s, strerror(error),
           error == EPERM ? "\nLet IP protocol 89 out through this host's firewall." : "");
}

static void set_index(port *changed, uint32_t index)
{
    changed->index = index;
    for (size_t i = 0; i < FAMILIES; i++)
        close_if_open(&changed->uses[i].membership);
}

static bool has_rival(const port *on, size_t i, const group_counts *counts)
{
    return on->uses[i].wanted && groups_members(counts, on->index) > (on->uses[i].membership >= 0);
}

/* Beside a rival we hold no membership, so that one speaker does not drive away an earlier one. */
static void review_membership(driver *d, port *on, size_t i)
{
    family_use *use = &on->uses[i];
    group_counts counts = groups_read(families[i]);
    use->shared = has_rival(on, i, &counts);
    vec_free(&counts);
    if (on->index == 0 || !use->wanted || use->shared) {
        close_if_open(&use->membership);
    } else if (use->membership < 0) {
        use->membership = socket_join(families[i], on->index);
        int error = errno;
        if (use->membership < 0 && may_complain(on))
            notify(d->notices, NOTICE_WARNING, "%s: cannot receive IPv%u multicast: %s.", on->name,
                   families[i], strerror(error));
    }
}

/* Returns whether the interface has come or gone. */
static bool refresh_link(driver *d, uint32_t link)
{
    port *refreshed = &d->ports.at[link];
    link_addresses addresses = {0};
    link_status status = interface_status(refreshed->name, &addresses);
    uint32_t index = status.up ? status.index : 0;
    bool changed = index != refreshed->index;
    if (changed)
        set_index(refreshed, index);
    for (size_t i = 0; i < FAMILIES; i++) {
        review_membership(d, refreshed, i);
        status.shared[i] = refreshed->uses[i].shared;
    }
    machine_set_status(d->machine, link, &status, clock_now());
    vec_free(&addresses);
    return changed;
}

static void report_change(driver *d, uint32_t link)
{
    if (driver_link_wanted(d, link) && refresh_link(d, link))
        notify(d->notices, NOTICE_NOTE, "%s is %s.", driver_link_name(d, link),
               driver_link_up(d, link) ? "up" : "down");
}

/* The kernel sends no word when a group gains a second member. */
static void look_for_rivals(void *context)
{
    driver *d = context;
    for (size_t i = 0; i < FAMILIES; i++) {
        group_counts counts = groups_read(families[i]);
        for (uint32_t link = 0; link < d->ports.count; link++)
            if (has_rival(&d->ports.at[link], i, &counts) != d->ports.at[link].uses[i].shared)
                report_change(d, link);
        vec_free(&counts);
    }
    driver_reschedule(d);
}

static void on_interface_change(void *context)
{
    driver *d = context;
    interface_watch_drain(d->watch);
    for (uint32_t link = 0; link < d->ports.count; link++)
        report_change(d, link);
    driver_reschedule(d);
}

static bool open_sockets(driver *d, problem *why)
{
    for (size_t i = 0; i < FAMILIES; i++) {
        d->sockets[i].fd = socket_open(families[i]);
        if (d->sockets[i].fd >= 0 || errno == EAFNOSUPPORT)
            continue;
        if (errno == EPERM || errno == EACCES)
            return privileges_lacking(why);
        return fail(why, "cannot open a raw IPv%u socket: %s.", families[i], strerror(errno));
    }
    d->watch = interface_watch_open(why);
    return d->watch >= 0;
}

driver *driver_open(event_loop *loop, const notifier *notices, problem *why)
{
    driver *d = mem_zeroed(1, sizeof *d);
    d->loop = loop;
    d->notices = notices;
    d->watch = -1;
    for (size_t i = 0; i < FAMILIES; i++)
        d->sockets[i] = (raw_socket){.owner = d, .fd = -1};
    if (open_sockets(d, why))
        return d;
    driver_close(d);
    return NULL;
}

void driver_attach(driver *d, machine *m)
{
    d->machine = m;
    d->timer = loop_timer(d->loop, on_deadline, d);
    d->lookout = loop_every(d->loop, SECOND, look_for_rivals, d);
    d->watch_hook = loop_on_input(d->loop, d->watch, on_interface_change, d);
    for (raw_socket *raw = d->sockets; raw < d->sockets + FAMILIES; raw++)
        if (raw->fd >= 0)
            raw->hook = loop_on_input(d->loop, raw->fd, on_packets, raw);
}

void driver_close(driver *d)
{
    for (uint32_t link = 0; link < d->ports.count; link++)
        driver_leave_link(d, link);
    for_each (port, closed, &d->ports)
        free(closed->name);
    vec_free(&d->ports);
    for (size_t i = 0; i < FAMILIES; i++) {
        loop_unhook(d->sockets[i].hook);
        close_if_open(&d->sockets[i].fd);
    }
    loop_unhook(d->timer);
    loop_unhook(d->lookout);
    loop_unhook(d->watch_hook);
    close_if_open(&d->watch);
    free(d);
}

static bool needs(const link_settings *settings, uint8_t family)
{
    for (size_t i = 0; i < settings->instance_count; i++)
        if ((instance_dialect(settings->instances[i]) == OW_V2) == (family == OW_IPV4))
            return true;
    return settings->instance_count == 0;
}

uint32_t driver_set_link(driver *d, const char *interface, const link_settings *settings)
{
    uint32_t link = 0;
    while (link < d->ports.count && strcmp(d->ports.at[link].name, interface) != 0)
        link++;
    if (link == d->ports.count) {
        vec_push(&d->ports,
                 (port){mem_string(interface), .uses = {{.membership = -1}, {.membership = -1}}});
        machine_add_link(d->machine, interface, settings);
    } else {
        machine_configure(d->machine, link, settings, clock_now());
    }
    d->ports.at[link].wanted = true;
    for (size_t i = 0; i < FAMILIES; i++)
        d->ports.at[link].uses[i].wanted = d->sockets[i].fd >= 0 && needs(settings, families[i]);
    refresh_link(d, link);
    if (!driver_link_up(d, link))
        notify(d->notices, NOTICE_WARNING,
               "%s is down.\nCheck its cable, or bring it up: ip link set %s up", interface,
               interface);
    driver_reschedule(d);
    return link;
}

void driver_leave_link(driver *d, uint32_t link)
{
    machine_leave(d->machine, link, clock_now());
    d->ports.at[link].wanted = false;
    set_index(&d->ports.at[link], 0);
    driver_reschedule(d);
}

uint32_t driver_link_count(const driver *d)
{
    return d->ports.count;
}

const char *driver_link_name(const driver *d, uint32_t link)
{
    return d->ports.at[link].name;
}

bool driver_link_wanted(const driver *d, uint32_t link)
{
    return d->ports.at[link].wanted;
}

bool driver_link_up(const driver *d, uint32_t link)
{
    return d->ports.at[link].index != 0;
}
