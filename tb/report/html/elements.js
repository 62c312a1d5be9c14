// Building blocks. Strings only ever become text nodes, so users' text cannot become markup.
const data = JSON.parse(document.getElementById("data").textContent);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}

// html("p.soft", "text", child, [more]); children that are false, null or "" are left out.
function html(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElement(tag), classes.length ? { class: classes.join(" ") } : {}, children);
}

const set = (element, attributes) => fill(element, attributes, []);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const badge = (tone, text = tone.replace("-", " ")) => html(`span.badge.${tone}`, text);
const countText = (count) => count.toLocaleString("en-US");
const counted = (count, noun) => `${countText(count)} ${noun}${count === 1 ? "" : "s"}`;

function scaled(value, units) {
  let unit = 0;
  for (; Math.abs(value) >= 1000 && unit < units.length - 1; unit++) value /= 1000;
  return `${+value.toFixed(3)} ${units[unit]}`;
}

const timeText = (ps) => (ps ? scaled(ps, ["ps", "ns", "µs", "ms", "s"]) : "0 ns");
const rateText = (hertz) => scaled(hertz, ["Hz", "kHz", "MHz", "GHz"]);

function table(headings, rows) {
  const line = (tag, cells) => html("tr", cells.map((cell) => html(tag, cell)));
  return html("div.scrolls", html("table", line("th", headings), rows.map((cells) => line("td", cells))));
}

// Rows under a box that keeps those with every word typed. `show` makes an element of the rows that are left.
function searchable(label, rows, textOf, show) {
  const box = set(html("input"), { type: "search", placeholder: label, "aria-label": label });
  const [count, found] = [html("span.soft"), html("div")];
  const texts = rows.map((row) => textOf(row).toLowerCase());
  box.oninput = () => {
    const words = box.value.toLowerCase().split(/\s+/);
    const kept = rows.filter((_, i) => words.every((word) => texts[i].includes(word)));
    count.textContent = `${countText(kept.length)} of ${countText(rows.length)}`;
    found.replaceChildren(show(kept));
  };
  box.oninput();
  return [html("div.controls", box, count), found];
}
