#include "tests/support/wire.h"

#include "db/ingest/wire_json.h"
#include "tests/support/random.h"
#include "tools/common/fields.h"

enum { MOST_ITEMS = 5 };

const ow_address wire_source = {OW_IPV6, {0xFE, 0x80, [15] = 1}};
const ow_address wire_destination = {OW_IPV6, {0xFF, 0x02, [15] = 5}};

static void write_spaced_hex(ow_builder *out, const char *digits)
{
    while (*(digits += strspn(digits, " "))) {
        if (!digits[1] || !ow_write_hex(out, (char[]){digits[0], digits[1], '\0'}))
            abort();
        digits += 2;
    }
}

ow_bytes wire_hex(const char *digits)
{
    static uint8_t buffer[1024];
    ow_builder out = ow_builder_over(buffer, sizeof buffer);
    write_spaced_hex(&out, digits);
    return ow_built(&out);
}

ow_bytes wire_lsa(ow_dialect dialect, uint16_t type, uint32_t id, const char *body)
{
    static uint8_t buffer[1024];
    ow_builder out = ow_builder_over(buffer, sizeof buffer);
    ow_begin_lsa(&out, dialect, &(ow_lsa_header){1, type, id, 0x01010101, OW_INITIAL_SEQUENCE});
    write_spaced_hex(&out, body);
    ow_finish_lsa(&out, 0);
    return ow_built(&out);
}

static uint32_t random_word(uint64_t *seed)
{
    return (uint32_t)random_next(seed);
}

/* Mostly small, as types, lengths and counts are. */
static void write_noise(uint64_t *seed, ow_builder *out, size_t size)
{
    while (size-- > 0)
        ow_write_u8(out, (uint8_t)random_below(seed, random_below(seed, 4) ? 33 : 256));
}

static void write_random_tlvs(uint64_t *seed, ow_builder *out, int depth)
{
    for (uint32_t count = random_below(seed, 4); count > 0; count--) {
        size_t start =
            ow_begin_tlv(out, (uint16_t)random_below(seed, random_below(seed, 2) ? 4 : 34));
        bool nests = depth > 0 && random_below(seed, 3);
        write_noise(seed, out, nests ? 4 * random_below(seed, 5) : random_below(seed, 20));
        if (nests)
            write_random_tlvs(seed, out, depth - 1);
        ow_finish_tlv(out, start);
    }
}

static ow_address random_address(uint64_t *seed, ow_dialect dialect)
{
    uint64_t bits[2] = {random_next(seed) | 1, random_next(seed)};
    return dialect == OW_V3 ? ow_ipv6((const uint8_t *)bits) : ow_ipv4((uint32_t)bits[0]);
}

static ow_prefix random_prefix(uint64_t *seed, ow_dialect dialect)
{
    ow_address address = random_address(seed, dialect);
    return ow_prefix_of(address, random_below(seed, ow_address_bits(&address) + 1));
}

static void write_random_body(uint64_t *seed, ow_builder *out, ow_dialect dialect, ow_lsa_kind kind)
{
    ow_router_link links[MOST_ITEMS];
    ow_listed_prefix prefixes[MOST_ITEMS];
    uint32_t routers[MOST_ITEMS];
    for (size_t i = 0; i < MOST_ITEMS; i++) {
        routers[i] = random_word(seed);
        prefixes[i] = (ow_listed_prefix){random_prefix(seed, dialect), (uint8_t)routers[i], 10};
        links[i] = (ow_router_link){(uint8_t)random_below(seed, 6), (uint16_t)i, routers[i], 7, 8};
    }
    size_t count = random_below(seed, MOST_ITEMS + 1);
    uint32_t word = random_word(seed), metric = random_below(seed, OW_LS_INFINITY + 1);
    ow_prefix prefix = prefixes[0].prefix;
    ow_address address = word & 4 ? random_address(seed, dialect) : (ow_address){0};
    switch (kind) {
    case OW_LSA_ROUTER:
        ow_write_router_body(out, dialect, &(ow_router_lsa){(uint8_t)word, metric}, links, count);
        break;
    case OW_LSA_NETWORK:
        ow_write_network_body(out, dialect, &(ow_network_lsa){word, metric}, routers, count);
        break;
    case OW_LSA_SUMMARY:
        ow_write_summary_body(out, dialect, &(ow_summary_lsa){prefix, (uint8_t)word, metric});
        break;
    case OW_LSA_ASBR_SUMMARY:
        ow_write_asbr_summary_body(out, dialect, &(ow_asbr_summary_lsa){word, metric, metric});
        break;
    case OW_LSA_EXTERNAL:
    case OW_LSA_NSSA:
        ow_write_external_body(
            out, dialect, &(ow_external_lsa){prefix, 0, word & 1, word & 2, metric, word, address});
        break;
    case OW_LSA_LINK:
        ow_write_link_body(out, &(ow_link_lsa){1, metric, prefix.address}, prefixes, count);
        break;
    case OW_LSA_INTRA_AREA_PREFIX:
        ow_write_intra_area_prefix_body(out, &(ow_intra_area_prefix_lsa){0x2001, 0, word}, prefixes,
                                        count);
        break;
    default:
        write_random_tlvs(seed, out, 1);
        break;
    }
}

static ow_lsa_header random_header(uint64_t *seed, ow_dialect dialect)
{
    static const uint16_t v3_types[] = {0x2001, 0x2002, 0x2003, 0x2004, 0x4005, 0x2007,
                                        0x0008, 0x2009, 0xA00A, 0x000B, 0xA00C, 0xE0FF};
    ow_lsa_header header = {.age = (uint16_t)random_word(seed)};
    header.type = dialect == OW_V2 ? (uint16_t)random_below(seed, 13)
                                   : v3_types[random_below(seed, COUNT_OF(v3_types))];
    header.id = random_below(seed, 9 << 24);
    header.advertising_router = random_word(seed);
    header.sequence = random_word(seed);
    header.options = dialect == OW_V2 ? (uint8_t)random_word(seed) : 0;
    return header;
}

void wire_random_lsa(uint64_t *seed, ow_builder *out, ow_dialect dialect)
{
    ow_lsa_header header = random_header(seed, dialect);
    size_t start = ow_begin_lsa(out, dialect, &header);
    write_random_body(seed, out, dialect, ow_lsa_kind_of(dialect, header.type));
    ow_finish_lsa(out, start);
}

static void write_random_item(uint64_t *seed, ow_builder *out, const ow_packet *packet)
{
    ow_lsa_header header = random_header(seed, packet->dialect);
    if (packet->type == OW_HELLO)
        ow_write_u32(out, header.id);
    else if (packet->type == OW_LS_REQUEST)
        ow_write_request(out, &(ow_request){header.type, header.id, header.advertising_router});
    else if (packet->type == OW_LS_UPDATE)
        wire_random_lsa(seed, out, packet->dialect);
    else
        ow_write_lsa_header(out, packet->dialect, &header);
}

ow_packet wire_random_packet(uint64_t *seed, ow_builder *out)
{
    ow_packet packet = {.version = (uint8_t)(2 + random_below(seed, 2))};
    packet.instance = (uint8_t)random_below(seed, 128);
    packet.type = (ow_packet_type)(OW_HELLO + random_below(seed, OW_LS_ACK));
    packet.dialect = ow_dialect_of(packet.version, packet.instance);
    packet.router = random_word(seed);
    packet.area = random_word(seed);
    uint32_t word = random_word(seed), count = random_below(seed, MOST_ITEMS + 1);

    ow_begin_packet(out, &packet);
    if (packet.type == OW_HELLO)
        ow_write_hello(out, packet.dialect, &(ow_hello){word, word, word, 1, 10, 40, word, ~word});
    if (packet.type == OW_DD)
        ow_write_dd(out, packet.dialect, &(ow_dd){1500, word, (uint8_t)word, ~word});
    if (packet.type == OW_LS_UPDATE)
        ow_write_u32(out, count);
    while (count-- > 0)
        write_random_item(seed, out, &packet);
    return packet;
}

static json_t *packet_as_json(ow_bytes payload, const ow_packet_checks *checks)
{
    static json_writer json;
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    json_start(&json, out);
    json_open_object(&json, NULL);
    fields_packet_json(&json, payload, checks);
    json_close_object(&json);
    json_flush(&json);
    fclose(out);
    json_t *parsed = json_loadb(text, size, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, NULL);
    free(text);
    return parsed;
}

static void copy_checksum(ow_builder *to, ow_bytes from, size_t offset)
{
    ow_patch_u16(to, offset, (uint16_t)(from.data[offset] << 8 | from.data[offset + 1]));
}

bool wire_round_trips(ow_bytes payload)
{
    static uint8_t buffer[UINT16_MAX];
    ow_packet packet;
    bool sound = ow_packet_read(payload, &packet, NULL);
    ow_packet_checks checks = {sound ? ow_packet_checksum(&packet, &wire_source, &wire_destination)
                                     : OW_CHECKSUM_UNUSED};
    json_t *object = packet_as_json(payload, &checks);
    ow_builder out = ow_builder_over(buffer, sizeof buffer);
    char *stray = NULL;
    problem why;
    bool encoded = wire_json_packet(object, &wire_source, &wire_destination, &out, &stray, &why);
    if (!encoded || stray)
        fprintf(stderr, "%s\n", encoded ? stray : why.message);
    encoded &= !stray;
    json_decref(object);
    free(stray);

    if (checks.checksum != OW_CHECKSUM_UNUSED)
        copy_checksum(&out, payload, 12);
    if (sound && ow_lls_checksum(&packet) != OW_CHECKSUM_UNUSED)
        copy_checksum(&out, payload, (size_t)(packet.lls.data - payload.data));
    return encoded && out.size == payload.size &&
           (out.size == 0 || memcmp(out.data, payload.data, out.size) == 0);
}
