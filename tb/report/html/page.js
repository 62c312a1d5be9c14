// The sections of the page, in order. One that has nothing to show gives a false value.
const sum = (totals) => Object.values(totals).reduce((a, b) => a + b, 0);
const rowsThatAre = (verdict) => [...new Set(data.timing.filter((row) => row.verdict === verdict).map((row) => row.name))];
const cutNotice = (shown, all, noun) =>
  shown < all && html("p.soft", `${countText(shown)} of ${counted(all, noun)} are shown. All are in result.json.`);

function headlineFigures() {
  const { finding_totals: findings, test_totals: tests, traffic } = data;
  const counts = [
    [tests.fail, "failed test"], [tests.pass, "passed test"], [tests["not-claimed"] + tests["not-observable"], "skipped test"],
    [findings.error, "error"], [findings.warning, "warning"], [findings.note, "note"], [findings.waived, "waived finding"],
    [data.bytes.command, "command byte"], [data.bytes.data, "data byte"], [data.cycles, "cycle"], [traffic?.frames, "frame"],
  ].filter(([count]) => count).map(([count, noun]) => [countText(count), count === 1 ? noun : `${noun}s`]);
  if (traffic) counts.push([timeText(traffic.duration_ps), "long"]);
  if (traffic?.frame_hz) counts.push([`${+traffic.frame_hz.toPrecision(3)} Hz`, "frame rate"]);
  if (traffic?.load) counts.push([`${(100 * traffic.load).toFixed(1)}%`, "bus load"]);
  return html("div.figures", counts.map(([value, label]) => html("div", html("b", value), html("span.soft", label))));
}

function identification({ chip, reason, also_fit: others }) {
  return html("p.soft", "Identified as the ", html("b", chip.toUpperCase()), reason ? `: ${reason}.` : ".",
    others.length && ` It also fits: ${others.join(", ").toUpperCase()}.`);
}

function verdict() {
  const unresolved = rowsThatAre("unresolved");
  const tone = data.verdict === "pass" && unresolved.length ? "unresolved" : data.verdict;
  const words = { pass: "Pass", fail: "Fail", unresolved: "No error found, timing unresolved" }[tone];
  const setups = [...new Set(data.timing.map((row) => `${row.chip.toUpperCase()} ${row.bus}`))];
  const list = (lead, items) => items.length > 0 && html("p.soft", `${lead} ${items.join(", ")}.`);
  document.title = `${words}: ${data.subject}`;
  return html(`header.card.${tone}`, html("h1", words),
    html("p", `oledcheck ${data.command} `, html("b", data.subject), setups.length && ` · ${setups.join(", ")}`),
    data.identified && identification(data.identified),
    list("Sampled too slowly to decide", unresolved),
    data.traffic && list("Not seen, so not checked:", rowsThatAre("unseen")),
    list("Compared:", Object.entries(data.compared).filter(([, count]) => count)
      .map(([kind, count]) => `${countText(count)} ${kind.replace("_", " ").replace(/^(ram|ack)/, (word) => word.toUpperCase())}`)),
    list("Waived:", data.waivers.map(({ rule, findings }) => `${rule} (${findings ? counted(findings, "finding") : "matched nothing"})`)),
    headlineFigures());
}

function illustration(found) {
  const evidence = data.evidence[found.test ?? ""];
  const sketch = evidence?.pins?.sketches.find((one) => one.time_ps === found.time_ps);
  const bus = data.tests.find((test) => test.name === found.test)?.bus;
  const isMeasured = data.traffic || found.cycle === null || found.from_ps < found.time_ps;
  const row = isMeasured && data.timing.find((one) => one.name === found.rule && (!bus || one.bus === bus));
  const isDivergence = found.cycle !== null && found.severity === "error";
  return [
    sketch && drawSketch(found, evidence.pins.pins, sketch.changes, row || null),
    isDivergence && evidence?.expected && evidence.actual && comparison(evidence),
    isDivergence && evidence?.panel && !evidence.expected && !data.panel &&
      html("div.pictures", still(evidence.panel, "The model's last picture")),
  ];
}

function placeOf(found, test) {
  const parts = [found.time_ps && timeText(found.time_ps), found.cycle !== null && `cycle ${countText(found.cycle)}`,
    found.count > 1 && `${countText(found.count)} times`, test];
  return html("span.soft", parts.filter(Boolean).join(" · "));
}

function repairPictures({ as_sent: asSent, repaired }) {
  const chip = (data.identified?.chip ?? data.timing[0]?.chip)?.toUpperCase();
  return html("div.pictures", asSent && still(asSent, chip ? `As sent, on the ${chip}` : "As sent"),
    repaired && still(repaired, "With the repair"));
}

function effectList(effects) {
  return html("div.effects", html("p.soft", "This also explains:"),
    html("ul", effects.map((effect) => html("li", badge("note", effect.rule), ` ${effect.message} `, placeOf(effect)))));
}

function findingCard(found) {
  const tone = found.waived ? "waived" : found.severity;
  return html(`article.card.${tone}`,
    badge(tone, `${tone}: ${found.rule}`), " ", placeOf(found, found.test),
    html("h3", found.message), found.details.length && html("pre", found.details.join("\n")),
    found.repair && repairPictures(found.repair), illustration(found), found.effects.length && effectList(found.effects));
}

// The first of a rule is open, and so is each different shrunk vector that has a drawing.
function findings() {
  const kinds = new Map();
  for (const found of data.findings) {
    const kind = `${found.rule} ${found.severity} ${found.waived}`;
    kinds.set(kind, [...(kinds.get(kind) ?? []), found]);
  }
  const groups = [...kinds.values()].map((alike) => {
    const drawn = alike.filter((found) => Object.hasOwn(data.evidence, found.test ?? ""));
    const open = (drawn.length ? drawn : alike).filter((found, i, all) => all.findIndex((one) => one.shrunk === found.shrunk) === i);
    const rest = alike.filter((found) => !open.includes(found));
    return [open.map(findingCard),
      rest.length && html("details", html("summary", `${rest.length} more of ${alike[0].rule}`), rest.map(findingCard))];
  });
  return groups.length && [groups, cutNotice(data.findings.length, sum(data.finding_totals), "finding")];
}

function marginRow(row) {
  const isSeen = row.verdict !== "unseen", isNeed = "needed_ps" in row;
  const spare = (row.worst_ps - row.limit_ps) * (isNeed || row.bound === "max" ? -1 : 1);
  const limit = `${isNeed ? "chip" : row.bound} ${timeText(row.limit_ps)}`;
  const remarks = [isSeen && `margin ${timeText(spare)}`, row.deciding_rate_hz && `sample at ${rateText(row.deciding_rate_hz)}`,
    row.least_driven && "the least driven", row.mean_clock_hz && `mean ${rateText(+row.mean_clock_hz.toPrecision(4))}`];
  return html(`div.margin.${row.verdict}`,
    html("div", html("b", row.name), " ", html("span.soft", data.meanings[row.name]),
      html("div.soft", remarks.filter(Boolean).join(" · "))),
    html("div", isSeen && [html("span", timeText(row.worst_ps)), " "], html("span.soft.unbroken", limit), isSeen && drawBar(row)),
    html("div", row.histogram && drawHistogram(row)),
    html("div", badge(row.verdict), isSeen && html("div.soft", `${countText(row.checked)}×`)));
}

function margins() {
  const setupOf = (row) => `${row.chip.toUpperCase()} ${row.bus}`;
  const setups = [...new Set(data.timing.map(setupOf))];
  return setups.length && setups.map((setup) => {
    const rows = data.timing.filter((row) => setupOf(row) === setup);
    const headings = ["Parameter", data.command === "margins" ? "The core against the chip" : "Worst case against the limit",
      rows.some((row) => row.histogram) && "All measurements, by margin", "Verdict"];
    const card = html("details.card", html("summary", setup),
      html("div.margin.soft", headings.map((text) => html("div", text))), rows.map(marginRow));
    card.open = setups.length === 1 || rows.some((row) => row.verdict === "fail" || row.verdict === "unresolved");
    return card;
  });
}

function pictures() {
  return data.panel && html("div.card",
    html("div.pictures", still(data.panel, "The last picture"), data.film?.strip && data.film.frames.length > 1 && player(data.film)),
    html("p.soft", "Slate blue pixels are unknown, as RAM that was never written is."));
}

function commands() {
  const source = document.getElementById("listing"), cut = +source.dataset.cut;
  const [head, tail] = [...source.children].map((part) => part.textContent);
  if (!head) return null;
  const notice = cut ? `… ${counted(cut, "byte")} of commands.txt are left out here, and are not searched …\n` : "";
  const [heading, ...lines] = (head + notice + tail).trimEnd().split("\n");
  const show = (kept) => html("pre.listing", html("b", `${heading}\n`), kept.map((line) => {
    const tone = line.match(/ (error|warning|note)\[/)?.[1];
    return tone ? html(`span.marked.${tone}`, `${line}\n`) : `${line}\n`;
  }));
  return html("div.card", searchable("Search the commands", lines, String, show),
    cut && html("p.soft", `Only the start and the end are here: commands.txt has ${counted(cut, "more byte")}.`));
}

function conformance() {
  const statuses = Object.keys(data.test_totals);
  return sum(data.test_totals) > 1 && data.command !== "margins" && data.conformance.length && html("div.card", table(
    ["Feature", "Verdict", ...statuses.map((status) => status.replace("-", " ")), "First failure, or reason"],
    data.conformance.map((row) => [row.feature, badge(row.status), ...statuses.map((status) => (row[status] ? countText(row[status]) : "–")),
      row.first_failure ?? row.reason])));
}

function coverage() {
  return data.coverage.length && data.coverage.map(({ chip, bins, hit, left_out: leftOut, holes }) => html("div.card",
    html("p", html("b", chip.toUpperCase()), ` ${countText(hit)} of ${counted(bins, "functional bin")} hit`,
      leftOut && html("span.soft", ` · ${countText(leftOut)} more are out of scope`)),
    svg("svg", { class: "note", height: 8, "aria-hidden": true }, svg("rect", { class: "rail", width: "100%", height: 8 }),
      svg("rect", { class: "solid", width: `${(100 * hit) / Math.max(bins, 1)}%`, height: 8 })),
    holes?.length && html("details", html("summary", counted(holes.length, "hole")),
      searchable("Search the holes", holes, String, (kept) => html("ul.holes", kept.map((hole) => html("li", hole)))))));
}

function tests() {
  const failedFirst = [...data.tests].sort((a, b) => (b.status === "fail") - (a.status === "fail"));
  const show = (kept) => table(["Test", "Status", "Feature", "Cycles", "Reason"],
    kept.map((test) => [test.name, badge(test.status), test.feature, countText(test.cycles), test.reason]));
  return data.tests.length > 1 && html("details.card", html("summary", counted(sum(data.test_totals), "test")),
    cutNotice(data.tests.length, sum(data.test_totals), "test"),
    searchable("Search the tests", failedFirst, (test) => [test.name, test.status, test.feature, test.reason].join(" "), show));
}

const sections = [findings, margins, pictures, commands, conformance, coverage, tests]
  .map((make) => ({ id: make.name, title: make.name[0].toUpperCase() + make.name.slice(1), body: make() }))
  .filter(({ body }) => body);
document.body.append(verdict(),
  html("nav", sections.map(({ id, title }) => set(html("a", title), { href: `#${id}` }))),
  html("main", sections.map(({ id, title, body }) => set(html("section", html("h2", title), body), { id }))));
