// The pins round a finding, and the margin of a timing row.
const SKETCH = { width: Math.min(900, Math.max(300, innerWidth - 84)), left: 56, top: 36, lane: 24, high: 14 };
const D_PINS = 16, D_FLOATS = 1 << 28;

// The stretch to show, relative to the finding: its interval and its limit, or else the edges before it.
// At the start of a burst those are too sparse to set the scale, so the edges after it do.
function sketchSpan(changes, from, limit) {
  const before = changes.map(([time]) => time).filter((time) => time < from);
  if (from < 0 || limit) {
    const to = Math.max(0, from + limit), size = to - from;
    const room = Math.min(Math.max(from - (before.at(-4) ?? from), size), 5 * size);
    return [from - room, to + room];
  }
  const start = Math.max(before.at(-36) ?? before[0] ?? -1000, 6 * (before.at(-8) ?? -Infinity));
  const burst = changes.map(([time]) => time).filter((time) => time > 0).at(15);
  return burst < -start / 8 ? [-burst / 4, burst] : [start, -start / 4];
}

// Each value of a signal, with where it begins and ends.
function runsOf(changes, valueOf, x) {
  const runs = [];
  for (const [time, levels] of changes) {
    const value = valueOf(levels);
    if (runs.length && runs.at(-1).value === value) continue;
    if (runs.length) runs.at(-1).to = x(time);
    runs.push({ value, from: x(time) });
  }
  runs.at(-1).to = x(changes.at(-1)[0] > 0 ? changes.at(-1)[0] : 0);
  return runs.filter((run) => run.to > SKETCH.left && run.from < SKETCH.width);
}

function pinTrace(runs, y) {
  const steps = runs.map((run, i) => `${i ? "L" : "M"}${run.from} ${y + (run.value ? 0 : SKETCH.high)}H${run.to}`);
  return svg("path", { class: "trace", d: steps.join("") });
}

function busTrace(runs, y) {
  const middle = y + SKETCH.high / 2;
  return runs.map(({ value, from, to }) => {
    const bevel = Math.min(3, (to - from) / 2);
    const side = (level) => `M${from} ${middle}L${from + bevel} ${level}H${to - bevel}L${to} ${middle}`;
    return [
      svg("path", { class: "trace", d: value ? side(y) + side(y + SKETCH.high) : side(middle) }),
      to - from > 8 * value.length + 6 && svg("text", { x: (from + to) / 2, y: y + 11, "text-anchor": "middle" }, value),
    ];
  });
}

function lanesOf(pins) {
  const lanes = Object.entries(pins).filter(([, bit]) => bit >= D_PINS)
    .map(([name, bit]) => ({ name, draw: pinTrace, valueOf: (levels) => (levels >> bit) & 1 }));
  const word = (levels) => (levels & 0xffff).toString(16).toUpperCase().padStart("d8" in pins ? 4 : 2, "0");
  if ("d0" in pins) lanes.push({ name: "d", draw: busTrace, valueOf: (levels) => (levels & D_FLOATS ? "" : word(levels)) });
  return lanes;
}

function dimension(from, to, y, line, label) {
  const isCramped = to > SKETCH.width - 7 * label.length - 6;
  return [
    svg("path", { class: line, d: `M${from} ${y - 4}v8m0 -4H${to}m0 -4v8` }),
    svg("text", { class: line === "edge" ? "solid" : "", x: isCramped ? from - 6 : to + 6, y: y + 4,
                  "text-anchor": isCramped ? "end" : "start" }, label),
  ];
}

// `row` is the finding's row of the AC table, if it is a breach of one.
function drawSketch(found, pins, changes, row) {
  const { width, left, top, lane } = SKETCH;
  const from = found.from_ps - found.time_ps, lanes = lanesOf(pins), bottom = top + lanes.length * lane;
  const [start, end] = sketchSpan(changes, from, row?.limit_ps ?? 0);
  const x = (time) => +(left + (width - left) * Math.min(1, Math.max(0, (time - start) / (end - start)))).toFixed(1);
  // A mean over a run of cycles, or an interval whose edges came in the wrong order, has no limit to lay beside it.
  const hasLimit = row && (row.bound === "max" || -from < row.limit_ps) && !/ is -\d/.test(found.message);
  const limitAt = hasLimit && x(from + row.limit_ps);
  return svg("svg",
    { class: "sketch", viewBox: `0 0 ${width} ${bottom + 14}`, role: "img", "aria-label": `The pins round ${found.rule}` },
    svg("rect", { class: "band", x: x(from), y: 8, width: x(0) - x(from), height: bottom - 12 }),
    svg("path", { class: "edge", d: `M${x(0)} 8V${bottom - 4}` }),
    dimension(x(from), x(0), 8, "edge", from < 0 || row ? `measured ${timeText(-from)}` : found.rule),
    hasLimit && [dimension(x(from), limitAt, 23, "limit", `${row.bound}imum ${timeText(row.limit_ps)}`),
                 svg("path", { class: "limit", d: `M${limitAt} 27V${bottom - 4}` })],
    lanes.map(({ name, draw, valueOf }, i) =>
      [svg("text", { x: 0, y: top + i * lane + 11 }, name), draw(runsOf(changes, valueOf, x), top + i * lane)]),
    svg("text", { x: left, y: bottom + 10 }, timeText(+start.toPrecision(3))),
    svg("text", { x: width, y: bottom + 10, "text-anchor": "end" }, `+${timeText(+end.toPrecision(3))}`));
}

// The limit stands at a third of the rail, and a value beyond the rail ends in a point.
function drawBar(row) {
  const limitAt = row.limit_ps ? 80 : 1;
  const length = row.limit_ps ? (80 * row.worst_ps) / row.limit_ps : 240 * (row.worst_ps > 0);
  return svg("svg", { viewBox: "0 0 240 14", "aria-hidden": true },
    svg("rect", { class: "rail", y: 3, width: 232, height: 8 }),
    svg("path", { class: "solid", d: length > 232 ? "M0 3H232l8 4l-8 4H0" : `M0 3H${Math.max(length, 1)}v8H0` }),
    svg("path", { class: "trace", d: `M${limitAt} 0v14` }));
}

function binText(bin, last) {
  if (bin < 2) return bin ? "under 1 ns to spare" : "beyond the limit";
  return `${timeText(1000 * 2 ** (bin - 2))} ${bin === last ? "or more" : `to ${timeText(1000 * 2 ** (bin - 1))}`} to spare`;
}

// Heights are logarithmic, so that one stray interval shows among millions.
function drawHistogram(row) {
  const BINS = 24, most = Math.log1p(Math.max(...row.histogram)), place = (bin) => bin * 9 + (bin ? 4 : 0);
  const bars = row.histogram.map((count, bin) => {
    const height = 2 + (20 * Math.log1p(count)) / most, tone = bin || row.verdict === "unresolved" ? "note" : "fail";
    return count && svg("rect", { class: `solid ${tone}`, x: place(bin), y: 23 - height, width: 8, height },
      svg("title", {}, `${countText(count)}: ${binText(bin, BINS - 1)}`));
  });
  const ticks = [[2, "1 ns"], [12, "1 µs"], [22, "1 ms"]].map(([bin, label]) =>
    svg("text", { x: place(bin), y: 34, "text-anchor": bin === 2 ? "start" : "middle", style: "font-size:9px" }, label));
  return svg("svg", { viewBox: "0 0 220 36", role: "img", "aria-label": `Margins of ${row.name}` },
    svg("rect", { class: "rail", y: 23, width: 220, height: 1 }), svg("path", { class: "limit", d: "M10.5 0v26" }), bars, ticks);
}
