// The panel's tabs: overview, findings and failures.

import { button, counted, groupBy, html, number } from "./dom.js";
import { failedPart, linkTitle, locate, report } from "./model.js";
import { areaTag, figures, grid, notes, paged, partButton, section } from "./parts.js";
import { choose } from "./selection.js";

const SHOWN_FINDINGS = 5;
const SHOWN_FAILURES = 50;

/**
 * An entry that lights up its place on the map, and stays marked until the next choice.
 * @param {Instance} instance
 * @param {Mention} mention
 * @param {Content[]} contents
 */
export function mentionButton(instance, mention, ...contents) {
  /** @param {HTMLElement} self */
  const show = (self) => {
    choose({ kind: "spot", spotlight: locate(instance, mention) });
    self.classList.add("current");
  };
  return button("entry", show, ...contents);
}

/** @param {Instance} instance */
function areasSection(instance) {
  const rows = instance.areas.flatMap(({ type, routers, complete }, area) => {
    const links = instance.links.filter((link) => link.area === area);
    const nodes = instance.nodes.filter((node) => node.areas.includes(area));
    const show = () => choose({ kind: "spot", spotlight: { nodes, links } });
    const database = complete ? "complete" : html("span.badge.warning", "incomplete");
    const name = button("text", show, areaTag(instance, area));
    return routers ? [[name, type, number(routers), database]] : [];
  });
  return section("Areas", grid(["Area", "Type", ">Routers", "Database"], rows));
}

/** @param {Instance} instance */
function verdictOf(instance) {
  const counts = [...groupBy(instance.findings, (finding) => finding.severity)];
  const broken = instance.findings.some((finding) => finding.severity === "error");
  return html(
    "div.tags",
    !broken && html("span.badge.good", "No errors"),
    counts.map(([severity, { length }]) =>
      html(
        `span.badge.${severity}`,
        severity === "info" ? `${number(length)} info` : counted(length, severity),
      ),
    ),
    report.accepted > 0 && html("span.badge", `${number(report.accepted)} accepted`),
  );
}

function whatIfSection() {
  if (!report.what_if) return null;
  const { changes, assumptions } = report.what_if;
  const items = [...changes, ...assumptions.map(({ message }) => message)];
  return section(
    "This is a prediction",
    paged(items, changes.length + 3, (shown) => notes(shown)),
  );
}

/** @param {Instance} instance */
export function overviewTab(instance) {
  const seen = instance.nodes.filter((node) => node.state !== "not-seen");
  const defaults = seen.filter((node) => node.roles.includes("default"));
  const caveats = [instance.untabled ?? [], instance.unswept ?? [], instance.missing].flat();
  return [
    figures([
      [seen.filter((node) => !node.network).length, "routers"],
      [instance.links.filter((link) => link.type !== "transit").length, "links"],
      [seen.filter((node) => node.network).length, "networks"],
      [instance.prefixes.length, "prefixes"],
    ]),
    whatIfSection(),
    section("Audit", verdictOf(instance)),
    areasSection(instance),
    section(
      "Default route",
      html(
        "p",
        defaults.length ? "Originated by " : "No router is seen to originate one",
        defaults.map((node, place) => [place > 0 && ", ", partButton(node, node.label)]),
        ".",
      ),
    ),
    caveats.length > 0 && section("Not in this report", paged(caveats, 4, notes)),
    section(
      "Using the map",
      html(
        "ul.prose.faint",
        html("li", "Click a router for its table, then Shift-click another for the paths."),
        html("li", "Click a router or a link to see what its failure would cost."),
        html("li", "Drag to pan. Zoom in for more names, costs and addresses."),
      ),
    ),
    html("p.faint.colophon", `Computed by ospfkit ${report.version}.`),
  ];
}

/** @param {Instance} instance */
export function findingsTab(instance) {
  const groups = groupBy(instance.findings, ({ severity, code }) => `${severity} ${code}`);
  /** @param {Finding} finding */
  const entry = (finding) =>
    mentionButton(
      instance,
      finding,
      finding.message,
      html("span.extra", finding.advice),
      html("code.extra", `--accept ${finding.code}${finding.subject && ":"}${finding.subject}`),
    );
  const sections = [...groups.values()].map((group) =>
    html(
      "section",
      html(
        "h3.code",
        html(`span.badge.${group[0].severity}`, group[0].severity),
        group[0].code,
        html("span.faint", number(group.length)),
      ),
      paged(group, SHOWN_FINDINGS, (shown) => shown.map(entry)),
    ),
  );
  return sections.length ? sections : html("p.empty", "The audit found nothing.");
}

/** @param {Instance} instance */
export function failuresTab(instance) {
  if (!instance.failures.length)
    return html("p.empty", instance.unswept ?? "There is nothing that could fail.");
  /** @param {Failure} failure */
  const row = (failure) => {
    const part = failedPart(instance, failure);
    const name = partButton(part, "ends" in part ? linkTitle(part) : part.label);
    return [name, number(failure.lost), number(failure.moved), number(failure.rise)];
  };
  return [
    html("p.faint", "Each single failure, worst first, by its effect on all routers' routes."),
    paged(instance.failures, SHOWN_FAILURES, (shown) =>
      grid(["Failure of", ">Lost", ">Moved", ">Rise"], shown.map(row)),
    ),
  ];
}
