// Moves each target over the map. A row is a time, x and y, and for an estimate its ellipse's half axes, angle and status.
"use strict";
const TRAIL_ROWS = 30;
const LONGEST_PLAY_S = 40;
const figures = [...document.querySelectorAll("figure")];
const [button, slider, protocol, caption] = ["button", "input", "select", "output"].map(name => document.querySelector(name));
let figure, data, layer;
let frame = 0;

function add(name, attributes) {
  const shape = layer.appendChild(document.createElementNS(layer.namespaceURI, name));
  Object.entries(attributes).forEach(([key, value]) => shape.setAttribute(key, value));
}

// How many rows are at or before a time.
function countUpTo(rows, timeS) {
  const later = rows.findIndex(row => row[0] > timeS + 1e-6);
  return later < 0 ? rows.length : later;
}

function drawTrack({ target, colour, rows }, timeS) {
  const count = countUpTo(rows, timeS);
  if (count === 0 || timeS > rows.at(-1)[0] + 2 * data.stepS) return [];
  const [, x, y, rx, ry, degrees, status] = rows[count - 1];
  const points = rows.slice(Math.max(count - TRAIL_ROWS, 0), count).map(row => `${row[1]},${row[2]}`).join(" ");
  if (timeS < Number(slider.max)) add("polyline", { points, fill: "none", stroke: colour, "stroke-width": 2.5 });
  add("ellipse", { rx, ry, transform: `translate(${x} ${y}) rotate(${degrees})`, fill: colour, "fill-opacity": 0.15,
    stroke: colour });
  add("circle", { cx: x, cy: y, r: 5, stroke: colour, "stroke-width": 2, fill: status === "tracking" ? colour : "#fff" });
  return [`target ${target} ${status}`];
}

function drawTruth(rows, timeS) {
  const count = countUpTo(rows, timeS);
  if (count === 0) return;
  const [from, to] = [rows[count - 1], rows[count] ?? rows[count - 1]];
  const part = to === from ? 0 : (timeS - from[0]) / (to[0] - from[0]);
  const [x, y] = [1, 2].map(i => from[i] + part * (to[i] - from[i]));
  add("path", { d: `M${x - 7} ${y}h14M${x} ${y - 7}v14`, stroke: "#1f2937", "stroke-width": 2 });
}

function draw(timeS) {
  slider.value = timeS;
  layer.replaceChildren();
  figure.classList.toggle("playing", timeS < Number(slider.max));
  const states = data.tracks.flatMap(track => drawTrack(track, timeS));
  data.truths.forEach(rows => drawTruth(rows, timeS));
  const keys = `The ellipse is the stated 95 % region${data.truths.length ? "; the cross is the truth" : ""}.`;
  caption.textContent = `${timeS.toFixed(1)} s: ${states.join(", ") || "no estimate"}. ${keys}`;
}

function pause() {
  cancelAnimationFrame(frame);
  frame = 0;
  button.textContent = "Play";
}

function play() {
  const [firstS, lastS] = [Number(slider.min), Number(slider.max)];
  const fromS = slider.valueAsNumber > lastS - data.stepS ? firstS : slider.valueAsNumber;
  const speed = Math.max((lastS - firstS) / LONGEST_PLAY_S, 1);
  const startMs = performance.now();
  const advance = () => {
    const timeS = Math.min(fromS + speed * (performance.now() - startMs) / 1000, lastS);
    draw(timeS);
    if (timeS < lastS) frame = requestAnimationFrame(advance);
    else pause();
  };
  button.textContent = "Pause";
  advance();
}

function show(index, timeS) {
  pause();
  layer?.remove();
  figures.forEach((each, i) => { each.hidden = i !== index; });
  figure = figures[index];
  data = JSON.parse(figure.dataset.playback);
  const map = figure.querySelector("svg");
  layer = map.appendChild(document.createElementNS(map.namespaceURI, "g"));
  const times = data.tracks.flatMap(track => [track.rows[0][0], track.rows.at(-1)[0]]);
  const [firstS, lastS] = times.length ? [Math.min(...times), Math.max(...times)] : [0, 0];
  Object.assign(slider, { min: firstS, max: lastS });
  draw(timeS ?? lastS);
}

button.addEventListener("click", () => frame ? pause() : play());
slider.addEventListener("input", () => { pause(); draw(slider.valueAsNumber); });
protocol?.addEventListener("change", () => show(protocol.selectedIndex, slider.valueAsNumber));
show(protocol?.selectedIndex ?? 0);
