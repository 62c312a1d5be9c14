// Opens each of `pages` in a frame, uses it as a reader would, and leaves what it saw in the document as JSON.
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function usePlayer(player) {
  const state = () => [player.querySelector("figcaption").textContent, player.querySelector("canvas").toDataURL()];
  const before = state();
  player.querySelector("button").click();
  await pause(5000);
  return { from: before[0], to: state()[0], moved: state()[1] !== before[1] };
}

async function read(source) {
  const frame = Object.assign(document.createElement("iframe"), { srcdoc: source, width: 400 });
  await new Promise((resolve) => ((frame.onload = resolve), document.body.append(frame)));
  const page = frame.contentDocument;
  const texts = (selector) => [...page.querySelectorAll(selector)].map((element) => element.textContent);
  while (texts("figcaption").includes("")) await pause(20);
  const seen = {
    verdict: texts("h1")[0],
    header: texts("header")[0],
    sections: texts("h2"),
    labels: texts(".sketch text"),
    captions: texts("figcaption"),
    cards: texts("article > .badge"),
    effects: texts("article .effects .badge"),
    bins: texts(".margin title"),
    markup: page.querySelectorAll("img, body script").length,
    overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
  };
  const box = page.querySelector("#commands input");
  if (box) {
    box.value = "CONTRAST cmd";
    box.dispatchEvent(new Event("input"));
    seen.found = texts(".listing")[0].trim().split("\n").slice(1);
  }
  if (page.querySelector(".player")) seen.player = await usePlayer(page.querySelector(".player"));
  frame.remove();
  return seen;
}

(async () => {
  const all = {};
  for (const [name, source] of Object.entries(pages)) all[name] = await read(source);
  document.body.textContent = `SEEN ${encodeURIComponent(JSON.stringify(all))} END`;
})();
