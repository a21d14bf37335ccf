#include "speaker/machine/diagnosis.h"

#include "db/base/text.h"

static const struct {
    const char *name;
    const char *advice;
} diagnoses[DIAGNOSIS_CODES] = {
    [DIAGNOSIS_SILENCE] = {"silence",
                           "Check that the router runs OSPF on this link, that its interface is "
                           "not passive, and that no firewall drops IP protocol 89. If the router "
                           "waits to be spoken to, name it with --neighbor."},
    [DIAGNOSIS_NO_ADDRESS] =
        {"no-address", "Give the interface one, with: ip address add ADDRESS/LENGTH dev NAME"},
    [DIAGNOSIS_KEY_NEEDED] = {"key-needed",
                              "Give the router's key with --key ID:SECRET or --key-file."},
    [DIAGNOSIS_WRONG_KEY] = {"wrong-key",
                             "Compare the key's ID, secret and algorithm with the router's."},
    [DIAGNOSIS_UNAUTHENTICATED] = {"unauthenticated",
                                   "Turn on authentication at the router, or accept it as it is "
                                   "with --allow-unauthenticated."},
    [DIAGNOSIS_MISMATCH] = {"mismatch",
                            "All routers on a link must agree. Correct the router or the setting; "
                            "--area, --area-type, --network, --hello-interval and --dead-interval "
                            "choose which routers to peer with."},
    [DIAGNOSIS_MTU] = {"mtu", "Set the same MTU at both ends, with: ip link set NAME mtu SIZE"},
    [DIAGNOSIS_ONE_WAY] =
        {"one-way",
         "Check that no filter drops our packets and, on a non-broadcast network, that the router "
         "has us as a neighbor. Its log may say more."},
    [DIAGNOSIS_NO_DESIGNATED_ROUTER] = {"no-designated-router",
                                        "Give a router on this link a priority above 0, or make "
                                        "the link point-to-point at the router."},
    [DIAGNOSIS_STUCK] = {"stuck", "Check that the link passes unicast and packets as large as its "
                                  "MTU. The router's log may say more."},
    [DIAGNOSIS_ID_IN_USE] = {"id-in-use", "A --router-id must be one that no router has."},
    [DIAGNOSIS_LINK_OCCUPIED] = {"link-occupied",
                                 "Use a link of its own, or watch this one with --listen-only. If "
                                 "it is point-to-multipoint, say so with --network."},
    [DIAGNOSIS_HOST_RUNS_OSPF] = {"host-runs-ospf",
                                  "Use another host, or an interface and address of its own, such "
                                  "as a macvlan. ospf-speaker --listen-only works here as it is."},
    [DIAGNOSIS_FLAPPING] = {"flapping", "Look for packet loss, or for a router that restarts."},
    [DIAGNOSIS_NEIGHBOR_LIMIT] = {"neighbor-limit", "If they are real, raise --max-neighbors."},
    [DIAGNOSIS_LSA_LIMIT] = {"lsa-limit", "If so many are expected, raise --max-lsas."},
};

const char *diagnosis_name(diagnosis_code code)
{
    return diagnoses[code].name;
}

static void report(machine_link *link, instance_id instance, diagnosis_code code, const char *cause)
{
    const machine_output *output = &link->machine->options.output;
    diagnosis found = {code, link->name, instance, cause, diagnoses[code].advice};
    link->counters.diagnoses[code]++;
    if (output->diagnosed)
        output->diagnosed(output->context, &found);
}

void diagnose(interface *on, diagnosis_code code, const char *format, ...)
{
    if (on->machine->now < on->next_diagnosis[code])
        return;
    on->next_diagnosis[code] = on->machine->now + DIAGNOSIS_REPEAT;

    string cause = {0};
    va_list arguments;
    va_start(arguments, format);
    string_add_list(&cause, format, arguments);
    va_end(arguments);
    report(on->link, on->instance, code, string_text(&cause));
    vec_free(&cause);
}

void diagnose_link(machine_link *link, diagnosis_code code, const char *cause)
{
    report(link, 0, code, cause);
}
