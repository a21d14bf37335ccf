"""A router whose host name means something in HTML, XML, JSON and DOT."""
from kit import wire

ODD_NAME = "</script><b id=odd>\"a\\N\" &amp; 'é' {{report}}\\"


def write_oddly_named(path):
    """A capture of router 1.1.1.1, with a loopback and that name (RFC 5642)."""
    router = wire.lsa(0x0201, 0x01010101, "00000001" "01010101" "ffffffff" "03000000")
    information = wire.lsa(0x020A, 0x04000000, wire.tlv(7, ODD_NAME.encode().hex()))
    wire.write_capture(path, wire.update(2, router, information))
    return path
