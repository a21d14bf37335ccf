// The report as report.c and answers.c write it, and what the page makes of it.
// A prefix, an area, a node or a link is named by its index in the instance's list.

type State = "up" | "one-way" | "leftover" | "failed" | "not-seen";
type Severity = "error" | "warning" | "info";

interface OspfReport {
  version: string;
  at: string | null;
  sources: string[];
  what_if?: { changes: string[]; assumptions: { message: string }[] };
  instances: InstanceData[];
  findings: Finding[];
  accepted: number;
  events: NetworkEvent[];
  events_dropped: number;
}

interface InstanceData {
  name: string;
  areas: { id: string; type: string; complete: boolean; routers: number }[];
  missing: string[];
  nodes: NodeData[];
  links: LinkData[];
  prefixes: string[];
  /** By prefix: the longest other one that covers it. */
  covering: (number | null)[];
  order: number[];
  attached: [node: number, prefix: number][];
  redistributed: [node: number, prefix: number][];
  /** By router ID: a Table as JSON, deflated, in base 64. */
  tables: Record<string, string | undefined>;
  /** Worst first. */
  failures: Failure[];
  /** Sentences on what is left out of a large report. */
  untabled?: string;
  unswept?: string;
}

interface Point {
  x: number;
  y: number;
}

interface NodeData extends Point {
  id: string;
  name: string | null;
  network: boolean;
  state: State;
  roles: string[];
  areas: number[];
  dr?: string;
}

interface LinkData {
  type: "point-to-point" | "transit" | "virtual";
  state: State;
  area: number;
  prefix: number | null;
  ends: { node: number; cost: number | null; address: string | null }[];
}

interface Table {
  /** By prefix: an index in `ways`, or null for no route. */
  way: (number | null)[];
  cost: number[];
  ways: Way[];
  missing: string[];
}

interface Way {
  type: string;
  area: number | null;
  type2_cost: number | null;
  discard: boolean;
  nssa: boolean;
  hops: { router: string | null; address: string | null; link: number | null }[];
}

interface Loss {
  router_count: number;
  /** The first few, here and among the prefixes. */
  routers: string[];
  prefix_count: number;
  prefixes: number[];
}

interface Failure {
  node?: number;
  link?: number;
  lost: number;
  moved: number;
  rise: number;
  rise_router?: string;
  rise_prefix?: number;
  loss_count: number;
  losses: Loss[];
  /** The routers that lose most. */
  worst_hit: number[];
}

/** What a finding and an event have in common. */
interface Mention {
  instance: string;
  message: string;
  routers: string[];
  prefixes: string[];
}

interface Finding extends Mention {
  code: string;
  subject: string;
  severity: Severity;
  advice: string;
}

interface NetworkEvent extends Mention {
  event: string;
  time: string;
}

interface MapNode extends NodeData {
  label: string;
  links: MapLink[];
  attached: number[];
  redistributed: number[];
  failure?: Failure;
  /** An error names it. */
  alarm?: boolean;
}

interface LinkEnd {
  node: MapNode;
  cost: number | null;
  address: string | null;
}

interface MapLink extends Omit<LinkData, "ends"> {
  ends: LinkEnd[];
  /** The control point of its curve, which keeps parallel links apart. */
  bend: Point;
  failure?: Failure;
}

interface Instance extends Omit<InstanceData, "nodes" | "links"> {
  nodes: MapNode[];
  links: MapLink[];
  byId: Map<string, MapNode>;
  findings: Finding[];
  events: NetworkEvent[];
}

/** What stands out on the map while the rest is dimmed. */
interface Spotlight {
  chosen?: (MapNode | MapLink)[];
  nodes?: MapNode[];
  links?: MapLink[];
  /** Routers that lose routes, or drop packets. */
  hurt?: MapNode[];
  /** The direction of traffic on a link, by the node that it leaves. */
  arrows?: Map<MapLink, MapNode>;
}

type Choice =
  | { kind: "nothing" }
  | { kind: "node"; node: MapNode }
  | { kind: "link"; link: MapLink }
  | { kind: "start"; from: MapNode }
  | { kind: "paths"; from: MapNode; to?: MapNode; prefix?: number }
  | { kind: "spot"; spotlight: Spotlight };

interface Detail {
  title: string;
  subtitle: string;
  body: Content[];
  spotlight: Spotlight;
}

type Content = Node | string | null | undefined | false | Content[];
