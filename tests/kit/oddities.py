"""
Seeded databases of one area, full of what working routers rarely originate. Costs come from a
small set and prefixes from a small pool, so that ties and overlaps are the rule.
"""
import itertools
import random
from collections import Counter, defaultdict
from ipaddress import ip_address, ip_network

from kit import lsas
from kit.lsas import Lsa

FIRST_ROUTER = int(ip_address("10.254.0.1"))
GATEWAYS = [FIRST_ROUTER + number for number in range(3)]


class Oddities:
    """
    `lsas` is the database. The router under test is to be linked to each of GATEWAYS, and has the
    subnets 10.0.K.0/24 and 2001:db8:K::/64. `without` names oddities to leave out.
    """

    def __init__(self, seed, version, nssa=False, without=()):
        self.random = random.Random(seed)
        self.version, self.nssa, self.without = version, nssa, without
        self.options = (lsas.N if nssa else lsas.E) | (lsas.V6 | lsas.R if version == 3 else 0)
        self.serial = itertools.count(1000)
        self.routers = [FIRST_ROUTER + number for number in range(self.random.randint(8, 24))]
        self.links, self.stubs, self.flags = defaultdict(list), defaultdict(list), defaultdict(int)
        self.inner_prefixes, self.made = [], {}
        self.remote_boundaries = [FIRST_ROUTER + 200 + number for number in range(3)]

        self.add_links()
        self.add_fan()
        for _ in range(self.random.randint(1, 5)):
            self.add_lan()
        self.add_stubs()
        self.add_summaries()
        self.add_externals()
        for router in self.routers:
            (self.add_v2_router if version == 2 else self.add_v3_router)(router)
        self.lsas = list(self.made.values())

    def odd(self, name, chance):
        return self.random.random() < chance and name not in self.without

    def add(self, v2_type, v3_type, ls_id, router, body):
        kind = v2_type if self.version == 2 else v3_type
        options = self.options & lsas.E if self.version == 2 else 0
        self.made[kind, ls_id, router] = Lsa(self.version, kind, ls_id, router, body, options)

    def cost(self):
        return 0xFFFF if self.odd("maximum metric", 0.05) else self.random.choice([1, 1, 2, 3, 10])

    def metric(self):
        if self.odd("LSInfinity", 0.08):
            return lsas.LS_INFINITY
        if self.odd("vast metric", 0.05):
            return 0xF00000
        return self.random.choice([0, 1, 2, 3, 20])

    def prefix(self, block, number, length=24):
        """The same in both families, with 32 more bits in front for IPv6."""
        address = 10 << 24 | block << 16 | number << 8
        if self.version == 2:
            return ip_network((address, length), strict=False)
        return ip_network((0xFD000000 << 96 | address << 64, 32 + length), strict=False)

    def pooled_prefix(self, *blocks):
        length = self.random.choice([24, 24, 24, 25, 22, 32])
        return self.prefix(self.random.choice(blocks), self.random.randrange(8), length)

    def prefix_id(self, prefix):
        """RFC 2328 E lets an OSPFv2 Link State ID have host bits."""
        if self.version == 3:
            return next(self.serial)
        return int(prefix[-1] if self.odd("host bits", 0.4) else prefix[0])

    def join(self, a, b, costs, one_way=False):
        number = next(self.serial)
        ends = [(a, b, costs[0], 1), (b, a, costs[1], 2)]
        for near, far, cost, end in ends[: 2 - one_way]:
            if self.version == 2:
                link = far, int(ip_address("100.64.0.0")) + 4 * number + end
            else:
                link = 4 * number + end, 4 * number + 3 - end, far
            self.links[near].append((lsas.POINT_TO_POINT, cost, *link))

    def add_links(self):
        one_ways = set()
        for at, router in enumerate(self.routers[1:], 1):
            for _ in range(self.random.choice([1, 2, 2, 3])):
                a, b = self.random.sample([router, self.random.choice(self.routers[:at])], 2)
                one_way = self.odd("one-way link", 0.15)
                if one_way and (b, a) in one_ways:
                    one_way = self.odd("crossed one-way links", 1)
                one_ways |= {(a, b)} if one_way else set()
                self.join(a, b, (self.cost(), self.cost()), one_way)

    def add_fan(self):
        """Dozens of equal paths, from every gateway to one router."""
        far = self.random.choice(self.routers[3:])
        middles = [FIRST_ROUTER + 100 + number for number in range(self.random.randint(24, 48))]
        for middle in middles:
            self.join(self.random.choice(GATEWAYS), middle, (1, 10))
            self.join(middle, far, (1, 10))
        self.ordinary = list(self.routers)
        self.routers += middles

    def add_lan(self):
        members = self.random.sample(self.ordinary, self.random.randint(2, 5))
        dr, number = members[0], next(self.serial)
        subnet = self.prefix(100, number % 256)
        lan_id = int(subnet[1]) if self.version == 2 else number
        for host, member in enumerate(members, 1):
            if member == dr or not self.odd("one-way member", 0.15):
                link = (lan_id, int(subnet[host])) if self.version == 2 else (number, number, dr)
                self.links[member].append((lsas.TRANSIT, self.cost(), *link))
        listed = [dr] + [member for member in members[1:] if not self.odd("one-way member", 0.15)]
        listed += [FIRST_ROUTER + 250] * (len(listed) == 1)
        first = int(subnet.netmask) if self.version == 2 else self.options
        self.add(2, 0x2002, lan_id, dr, lsas.words(first, *listed))
        if self.version == 3:
            body = lsas.v3_prefixes((0x2002, lan_id, dr), [(subnet, 0, 0)])
            self.add(None, 0x2009, next(self.serial), dr, body)
        elif self.odd("two network-LSAs", 0.3):
            former = self.random.choice([FIRST_ROUTER - 1, FIRST_ROUTER + 251])
            self.add(2, None, lan_id, former, lsas.words(first, former, FIRST_ROUTER + 250))
        self.inner_prefixes.append(subnet)

    def add_stubs(self):
        owners = Counter()
        for at, router in enumerate(self.ordinary):
            shared = {self.pooled_prefix(101) for _ in range(self.random.randrange(3))}
            for prefix in [self.prefix(99, at), *sorted(shared)]:
                owners[prefix] += 1
                if owners[prefix] < 3 or self.odd("prefix on three routers", 1):
                    self.stubs[router].append((prefix, self.cost()))
            self.inner_prefixes.append(self.prefix(99, at))

    def announcers(self, flag, name, count):
        """Routers that are to announce something. An odd one does not say that it may."""
        chosen = self.random.sample(self.ordinary, count)
        for router in chosen:
            self.flags[router] |= 0 if self.odd(name, 0.15) else flag
        return chosen

    def add_summaries(self):
        for router in self.announcers(lsas.BORDER, "no B-bit", 4):
            pooled = {self.pooled_prefix(101, 102, 102) for _ in range(10)}
            for prefix in [self.prefix(105, 0), *sorted(pooled)]:
                if self.version == 2:
                    body = lsas.words(int(prefix.netmask), self.metric())
                else:
                    body = lsas.words(self.metric()) + lsas.v3_prefix(prefix)
                self.add(3, 0x2003, self.prefix_id(prefix), router, body)
            for boundary in self.random.sample(self.remote_boundaries, 0 if self.nssa else 2):
                fields = [0, self.metric()]
                if self.version == 3:
                    fields = [self.options, self.metric(), boundary]
                self.add(4, 0x2004, boundary, router, lsas.words(*fields))

    def forwarding_address(self):
        attached = "10.0.2.77" if self.version == 2 else "2001:db8:2::77"
        places = {
            "forwarding within the area": self.random.choice(self.inner_prefixes)[-1],
            "forwarding to another area": self.prefix(105, 0)[1],
            "forwarding to a contested prefix": self.pooled_prefix(101, 102)[-1],
            "forwarding to an external": self.pooled_prefix(103)[-1],
            "forwarding to nowhere": self.prefix(104, 0)[1],
            "forwarding on our link": ip_address(attached),
        }
        name = self.random.choice(sorted(places))
        return places[name] if self.odd("forwarding address", 0.4) and self.odd(name, 1) else None

    def add_externals(self):
        encode = lsas.v2_external if self.version == 2 else lsas.v3_external
        types = (7, 0x2007) if self.nssa else (5, 0x4005)
        boundaries = self.announcers(lsas.BOUNDARY, "no E-bit", 4)
        for router in boundaries + ([] if self.nssa else self.remote_boundaries):
            own = 110 + router % 100
            blocks = (101, 102, 103, 103, 103) if self.odd("contested external", 1) else (own,)
            for prefix in sorted({self.pooled_prefix(*blocks) for _ in range(10)}):
                type2 = self.random.random() < 0.5
                body = encode(prefix, type2, self.metric(), self.forwarding_address())
                self.add(*types, self.prefix_id(prefix), router, body)

    def add_v2_router(self, router):
        stubs = [(lsas.STUB, cost, int(p[0]), int(p.netmask)) for p, cost in self.stubs[router]]
        links = self.links[router] + stubs
        self.random.shuffle(links)
        self.add(1, None, router, router, lsas.v2_router(self.flags[router], links))

    def add_v3_router(self, router):
        links, options = self.links[router], self.options
        if router not in GATEWAYS and self.odd("no R-bit", 0.05):
            if not self.flags[router] or self.odd("no R-bit at a border", 1):
                options &= ~lsas.R
        parts = self.random.randint(2, 3) if self.odd("split router-LSA", 0.4) else 1
        for part in range(parts):
            body = lsas.v3_router(self.flags[router], options, links[part::parts])
            self.add(None, 0x2001, part, router, body)
        prefixes = [
            (prefix, lsas.NO_UNICAST * self.odd("NU-bit", 0.1), cost)
            for prefix, cost in self.stubs[router]
        ]
        for part in range(min(parts, len(prefixes))):
            body = lsas.v3_prefixes((0x2001, 0, router), prefixes[part::parts])
            self.add(None, 0x2009, part, router, body)
