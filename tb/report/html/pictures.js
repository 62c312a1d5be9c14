// The glass: still pictures, their difference, and the player.
function loadPicture(base64) {
  return new Promise((resolve) => {
    const image = new Image();
    image.onload = () => resolve(image);
    image.src = `data:image/png;base64,${base64}`;
  });
}

function paint(canvas, image) {
  Object.assign(canvas, { width: image.width, height: image.height });
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  pen.drawImage(image, 0, 0);
  return pen;
}

function still(base64, caption) {
  const canvas = html("canvas");
  loadPicture(base64).then((image) => paint(canvas, image));
  return html("figure", canvas, html("figcaption.soft", caption));
}

// Dims what is equal, and makes what differs red. Gives the places of the differences.
function markDifferences(pen, expected, actual) {
  const places = [];
  for (let at = 0; at < actual.data.length; at += 4) {
    const pixel = actual.data.subarray(at, at + 4);
    const differs = pixel.some((sample, i) => sample !== expected.data[at + i]);
    const grey = (pixel[0] + pixel[1] + pixel[2]) / 12;
    pixel.set(differs ? [255, 60, 70, 255] : [grey, grey, grey, 255]);
    if (differs) places.push([(at / 4) % actual.width, Math.floor(at / 4 / actual.width)]);
  }
  pen.putImageData(actual, 0, 0);
  return places;
}

function difference({ expected, actual }) {
  const [canvas, caption] = [html("canvas"), html("figcaption.soft")];
  Promise.all([expected, actual].map(loadPicture)).then((images) => {
    const samples = images.map((image) => paint(canvas, image).getImageData(0, 0, image.width, image.height));
    const pen = canvas.getContext("2d"), places = markDifferences(pen, ...samples);
    caption.textContent = `Difference: ${places.length ? counted(places.length, "pixel") : "none in the rows that are scanned"}`;
    if (!places.length) return;
    const [xs, ys] = [0, 1].map((axis) => places.map((place) => place[axis]));
    const [left, top] = [Math.min(...xs), Math.min(...ys)];
    pen.strokeStyle = "#ffd24d";
    pen.strokeRect(left - 2.5, top - 2.5, Math.max(...xs) - left + 6, Math.max(...ys) - top + 6);
  });
  return html("figure", canvas, caption);
}

const comparison = (evidence) =>
  html("div.pictures", still(evidence.expected, "Expected: the model's RAM"), still(evidence.actual, "Actual: the core's RAM"),
    difference(evidence));

// Plays at the capture's pace, but holds no frame for under 20 ms or over a second.
function player(film) {
  const end = film.frames.findIndex((frame) => frame.picture >= film.kept);
  const frames = end < 0 ? film.frames : film.frames.slice(0, end), last = frames.length - 1;
  const canvas = set(html("canvas"), { width: film.width, height: film.height });
  const slider = set(html("input"), { type: "range", max: last, value: 0, "aria-label": "Frame" });
  const [button, caption] = [html("button", "Play"), html("figcaption.soft")];
  let strip = null, timer = null;
  function show(index) {
    const pen = canvas.getContext("2d");
    slider.value = index;
    caption.textContent = `Frame ${index + 1} of ${frames.length}, at ${timeText(frames[index].time_ps)}`;
    pen.clearRect(0, 0, film.width, film.height);
    if (strip) pen.drawImage(strip, 0, -film.height * frames[index].picture);
  }
  function pause() {
    clearTimeout(timer);
    timer = null;
    button.textContent = "Play";
  }
  function play(index) {
    show(index);
    if (index === last) return pause();
    button.textContent = "Pause";
    const wait = (frames[index + 1].time_ps - frames[index].time_ps) / 1e9;
    timer = setTimeout(play, Math.min(1000, Math.max(20, wait)), index + 1);
  }
  button.onclick = () => (timer ? pause() : play(+slider.value === last ? 0 : +slider.value));
  slider.oninput = () => (pause(), show(+slider.value));
  loadPicture(film.strip).then((image) => ((strip = image), show(0)));
  return html("figure.player", canvas, caption, html("div.controls", button, slider),
    end >= 0 && html("p.soft", `Cut to ${counted(film.kept, "picture")} of the ${film.pictures} in frames.png.`),
    !film.complete && html("p.soft", "Recording stopped before the traffic did."));
}
