#include "internal.h"
#include "sums.h"

enum { COUNT_SIZE = 4 };

/* A body is a fixed part, whose size goes by version, and then any number of items. */
static const struct {
    const char *name;
    uint8_t v2_fixed;
    uint8_t v3_fixed;
    uint8_t item;
} packet_types[] = {
    [OW_HELLO] = {"hello", 20, 20, 4},
    [OW_DD] = {"dd", 8, 12, OW_LSA_HEADER_SIZE},
    [OW_LS_REQUEST] = {"ls-request", 0, 0, OW_REQUEST_SIZE},
    [OW_LS_UPDATE] = {"ls-update", COUNT_SIZE, COUNT_SIZE, 1},
    [OW_LS_ACK] = {"ls-ack", 0, 0, OW_LSA_HEADER_SIZE},
};

static bool is_known(ow_packet_type type)
{
    return type >= OW_HELLO && type <= OW_LS_ACK;
}

const char *ow_packet_type_name(ow_packet_type type)
{
    return is_known(type) ? packet_types[type].name : "unknown";
}

/* RFC 2328 A.3.1, RFC 6549 2, RFC 5340 A.3.1. */
static bool read_header(ow_packet *packet, ow_error *error)
{
    ow_cursor in = ow_cursor_over(packet->bytes);
    uint8_t version = ow_read_u8(&in);
    if (ow_cursor_ok(&in) && version != 2 && version != 3)
        return owi_fail(error, OW_BAD_VERSION, 0, version);
    if (packet->bytes.size < owi_header_size(version))
        return owi_fail(error, OW_TRUNCATED, 0, packet->bytes.size);
    packet->version = version;
    packet->type = (ow_packet_type)ow_read_u8(&in);
    packet->length = ow_read_u16(&in);
    packet->router = ow_read_u32(&in);
    packet->area = ow_read_u32(&in);
    packet->checksum = ow_read_u16(&in);
    packet->instance = ow_read_u8(&in);
    packet->dialect = ow_dialect_of(version, packet->instance);
    return is_known(packet->type) ||
           owi_fail(error, OW_BAD_PACKET_TYPE, OWI_PACKET_TYPE_AT, packet->type);
}

static bool read_body(ow_packet *packet, ow_error *error)
{
    size_t header = owi_header_size(packet->version);
    size_t fixed = header + (packet->version == 2 ? packet_types[packet->type].v2_fixed
                                                  : packet_types[packet->type].v3_fixed);
    if (packet->length > packet->bytes.size)
        return owi_fail(error, OW_TRUNCATED, OWI_PACKET_LENGTH_AT, packet->length);
    if (packet->length < fixed ||
        (uint32_t)(packet->length - fixed) % packet_types[packet->type].item != 0)
        return owi_fail(error, OW_BAD_PACKET_LENGTH, OWI_PACKET_LENGTH_AT, packet->length);
    packet->body = (ow_bytes){packet->bytes.data + header, packet->length - header};
    return true;
}

/* RFC 2328 D, RFC 7474 3. A digest lies at the start of `after`. */
static bool read_v2_auth(ow_packet *packet, ow_cursor *after, ow_error *error)
{
    ow_auth *auth = &packet->auth;
    ow_cursor in = owi_cursor_at(packet->bytes, OWI_AUTH_TYPE_AT);
    uint8_t type = ow_read_u8(&in);
    auth->type = type <= OW_AUTH_EXTENDED ? (ow_auth_type)type : OW_AUTH_UNKNOWN;
    if (auth->type == OW_AUTH_SIMPLE)
        auth->data = owi_read_bytes(&in, OWI_PASSWORD_SIZE);
    if (!ow_auth_has_digest(auth))
        return true;

    ow_skip(&in, 2);
    uint8_t short_key_id = ow_read_u8(&in);
    size_t size = ow_read_u8(&in);
    uint32_t word = ow_read_u32(&in);
    bool extended = auth->type == OW_AUTH_EXTENDED;
    auth->key_id = extended ? word : short_key_id;
    ow_cursor appended = ow_take(after, size);
    auth->sequence = extended ? ow_read_u64(&appended) : word;
    auth->data = ow_rest(&appended);
    return ow_cursor_ok(&appended) || owi_fail(error, OW_TRUNCATED, OWI_AUTH_AT + 3, size);
}

static bool announces_lls(const ow_packet *packet)
{
    uint32_t options = packet->type == OW_HELLO ? ow_hello_body(packet).options
                       : packet->type == OW_DD  ? ow_dd_body(packet).options
                                                : 0;
    return options & (packet->version == 2 ? OW_OPTION_V2_L : OW_OPTION_V3_L);
}

/* RFC 5613 2.2. A damaged block does not spoil its packet; it stays among the trailing bytes. */
static void read_lls(ow_packet *packet, ow_cursor *after)
{
    if (after->left == 0 || !announces_lls(packet))
        return;
    ow_cursor header = *after;
    ow_skip(&header, 2);
    size_t words = ow_read_u16(&header);
    if (words > 0 && words * 4 <= after->left)
        packet->lls = owi_read_bytes(after, words * 4);
    else
        owi_fail(&packet->lls_error, OW_BAD_LLS_LENGTH, packet->bytes.size - after->left + 2,
                 words);
}

/* RFC 7166 4.1. Only Hello and DD packets have an AT-bit, so the trailer is told by its looks. */
static bool read_trailer(ow_packet *packet, ow_cursor *after, ow_error *error)
{
    ow_cursor in = *after;
    if (ow_read_u16(&in) != OWI_TRAILER_HMAC)
        return true;
    size_t size = ow_read_u16(&in);
    if (ow_cursor_ok(&in) && size <= OWI_TRAILER_HEADER_SIZE)
        return true;
    if (!ow_cursor_ok(&in) || size > after->left)
        return owi_fail(error, OW_TRUNCATED, packet->bytes.size - after->left + 2, size);
    ow_skip(&in, 2);
    packet->auth.type = OW_AUTH_TRAILER;
    packet->auth.key_id = ow_read_u16(&in);
    packet->auth.sequence = ow_read_u64(&in);
    packet->auth.data = owi_read_bytes(&in, size - OWI_TRAILER_HEADER_SIZE);
    *after = in;
    return true;
}

bool ow_packet_read(ow_bytes payload, ow_packet *packet, ow_error *error)
{
    static const ow_packet blank;
    *packet = blank;
    packet->bytes = payload;
    if (!read_header(packet, error) || !read_body(packet, error))
        return false;

    ow_cursor after = owi_cursor_at(payload, packet->length);
    if (packet->version == 2 && !read_v2_auth(packet, &after, error))
        return false;
    read_lls(packet, &after);
    if (packet->version == 3 && !read_trailer(packet, &after, error))
        return false;
    packet->trailing = ow_rest(&after);
    return owi_succeed(error);
}

ow_bytes ow_password_field(ow_bytes payload)
{
    ow_cursor in = owi_cursor_at(payload, OWI_AUTH_TYPE_AT);
    uint8_t type = ow_read_u8(&in);
    ow_bytes field = owi_read_bytes(&in, in.left < OWI_PASSWORD_SIZE ? in.left : OWI_PASSWORD_SIZE);
    if (ow_all_zeros(field) || payload.data[0] == 3 || type == OW_AUTH_CRYPTOGRAPHIC ||
        type == OW_AUTH_EXTENDED)
        return (ow_bytes){0};
    return field;
}

/* OSPFv2 leaves out the authentication field (RFC 2328 D.4); OSPFv3 adds a pseudo-header. */
uint16_t owi_packet_checksum(ow_bytes packet, const ow_address *source,
                             const ow_address *destination)
{
    uint64_t sum;
    if (packet.data[0] == 2) {
        ow_cursor body = owi_cursor_at(packet, OW_V2_HEADER_SIZE);
        sum = owi_internet_sum_portable((ow_bytes){packet.data, OWI_AUTH_AT});
        sum += owi_internet_sum(ow_rest(&body));
    } else {
        sum = packet.size + OW_IP_PROTOCOL + owi_internet_sum(packet);
        sum += owi_internet_sum_portable((ow_bytes){source->bytes, sizeof source->bytes});
        sum += owi_internet_sum_portable((ow_bytes){destination->bytes, sizeof destination->bytes});
    }
    return (uint16_t)~owi_fold(sum);
}

ow_checksum ow_packet_checksum(const ow_packet *packet, const ow_address *source,
                               const ow_address *destination)
{
    if (ow_auth_has_digest(&packet->auth))
        return OW_CHECKSUM_UNUSED;
    ow_bytes covered = {packet->bytes.data, packet->length};
    return owi_packet_checksum(covered, source, destination) ? OW_CHECKSUM_BAD : OW_CHECKSUM_GOOD;
}

ow_checksum ow_lls_checksum(const ow_packet *packet)
{
    if (packet->lls.size == 0 || ow_auth_has_digest(&packet->auth))
        return OW_CHECKSUM_UNUSED;
    return ow_internet_checksum(packet->lls) ? OW_CHECKSUM_BAD : OW_CHECKSUM_GOOD;
}

uint16_t ow_internet_checksum(ow_bytes bytes)
{
    return (uint16_t)~owi_internet_sum(bytes);
}

/* RFC 2328 A.3.2, RFC 5340 A.3.2. */
ow_hello ow_hello_body(const ow_packet *packet)
{
    ow_cursor in = ow_cursor_over(packet->body);
    ow_hello hello = {0};
    if (packet->version == 2) {
        hello.mask = ow_read_u32(&in);
        hello.hello_interval = ow_read_u16(&in);
        hello.options = ow_read_u8(&in);
        hello.priority = ow_read_u8(&in);
        hello.dead_interval = ow_read_u32(&in);
    } else {
        hello.interface_id = ow_read_u32(&in);
        hello.priority = ow_read_u8(&in);
        hello.options = ow_read_u24(&in);
        hello.hello_interval = ow_read_u16(&in);
        hello.dead_interval = ow_read_u16(&in);
    }
    hello.designated_router = ow_read_u32(&in);
    hello.backup_designated_router = ow_read_u32(&in);
    hello.neighbors = in;
    return hello;
}

bool ow_next_neighbor(ow_cursor *neighbors, uint32_t *router)
{
    if (neighbors->left < 4)
        return false;
    *router = ow_read_u32(neighbors);
    return true;
}

/* RFC 2328 A.3.3, RFC 5340 A.3.3. */
ow_dd ow_dd_body(const ow_packet *packet)
{
    ow_cursor in = ow_cursor_over(packet->body);
    ow_dd dd = {0};
    if (packet->version == 2) {
        dd.mtu = ow_read_u16(&in);
        dd.options = ow_read_u8(&in);
    } else {
        ow_skip(&in, 1);
        dd.options = ow_read_u24(&in);
        dd.mtu = ow_read_u16(&in);
        ow_skip(&in, 1);
    }
    dd.flags = ow_read_u8(&in);
    dd.sequence = ow_read_u32(&in);
    dd.headers = in;
    return dd;
}

/* RFC 2328 A.3.4, RFC 5340 A.3.4. */
bool ow_next_request(ow_cursor *in, ow_dialect dialect, ow_request *request)
{
    if (in->left < OW_REQUEST_SIZE)
        return false;
    request->type = ow_read_u32(in) & (dialect == OW_V2 ? UINT32_MAX : UINT16_MAX);
    request->id = ow_read_u32(in);
    request->advertising_router = ow_read_u32(in);
    return true;
}

/* RFC 2328 A.3.5, RFC 5340 A.3.5. */
ow_update ow_update_body(const ow_packet *packet)
{
    ow_cursor in = ow_cursor_over(packet->body);
    uint32_t count = ow_read_u32(&in);
    return (ow_update){count, count, in, packet};
}

static void end_walk(ow_update *update)
{
    update->left = 0;
    ow_skip(&update->in, update->in.left);
}

bool ow_next_lsa(ow_update *update, ow_lsa *lsa, ow_error *error)
{
    const ow_packet *packet = update->packet;
    if (update->left == 0 && update->in.left == 0)
        return false;
    if (update->left == 0 || update->in.left == 0) {
        *lsa = (ow_lsa){.dialect = packet->dialect};
        owi_fail(error, OW_BAD_LSA_COUNT, owi_header_size(packet->version), update->count);
        end_walk(update);
        return true;
    }
    if (!ow_lsa_read(ow_rest(&update->in), packet->dialect, lsa, error) && error)
        error->offset += (uint32_t)(update->in.next - packet->bytes.data);
    update->left--;
    ow_skip(&update->in, lsa->bytes.size);
    if (lsa->bytes.size == 0)
        end_walk(update);
    return true;
}
