#include "speaker/machine/machine.h"

const char *network_type_name(network_type type)
{
    static const char *const names[] = {
        [NETWORK_UNKNOWN] = "auto",
        [NETWORK_BROADCAST] = "broadcast",
        [NETWORK_POINT_TO_POINT] = "point-to-point",
        [NETWORK_NBMA] = "nbma",
        [NETWORK_POINT_TO_MULTIPOINT] = "point-to-multipoint",
    };
    return names[type];
}

const char *area_type_name(area_type type)
{
    static const char *const names[] = {
        [AREA_TYPE_UNKNOWN] = "auto",
        [AREA_TYPE_NORMAL] = "normal",
        [AREA_TYPE_STUB] = "stub",
        [AREA_TYPE_NSSA] = "nssa",
    };
    return names[type];
}

const char *neighbor_state_name(neighbor_state state)
{
    static const char *const names[] = {
        [NEIGHBOR_DOWN] = "down",         [NEIGHBOR_INIT] = "init",
        [NEIGHBOR_TWO_WAY] = "2-way",     [NEIGHBOR_EXSTART] = "exstart",
        [NEIGHBOR_EXCHANGE] = "exchange", [NEIGHBOR_LOADING] = "loading",
        [NEIGHBOR_FULL] = "full",
    };
    return names[state];
}

const char *drop_reason_name(drop_reason reason)
{
    static const char *const names[DROP_REASONS] = {
        [DROP_MALFORMED] = "malformed",
        [DROP_CHECKSUM] = "checksum",
        [DROP_AUTHENTICATION] = "authentication",
        [DROP_REPLAYED] = "replayed",
        [DROP_MISMATCH] = "mismatch",
        [DROP_UNEXPECTED] = "unexpected",
        [DROP_BAD_LSA] = "bad-lsa",
    };
    return names[reason];
}
