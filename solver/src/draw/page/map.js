// The map: its views and layers, and moving about in it.

const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const [map, sheet, picture, spotlight] = ["map", "sheet", "picture", "spotlight"].map(byId);
map.classList.toggle("large", data.is_large);

const switches = [...document.querySelectorAll("#legend input")];
for (const box of switches) {
  box.onchange = () => byId(box.value).setAttribute("display", box.checked ? "inline" : "none");
}
for (const choice of document.querySelectorAll("#views input")) {
  choice.onchange = () => {
    for (const box of switches) {
      box.checked = box.dataset.views.split(" ").includes(choice.id.slice("view-".length));
      box.parentNode.classList.toggle("other", !box.checked);
      box.onchange();
    }
  };
}
document.querySelector("#views :checked").onchange();
byId("all-layers").onclick = ({ target }) =>
  target.setAttribute("aria-pressed", byId("legend").classList.toggle("all"));

// Lines and letters grow with the zoom only until they are easy to see. After that, crowded parts open up.
// A layer with a pen of its own keeps that size on the screen until the others have caught up.
const WIDEST_PEN = 1.6;
const commonPen = Number(picture.dataset.pen);
const sized = ["stroke-width", "stroke-dasharray", "font-size"].flatMap(name =>
  [...picture.querySelectorAll(`[${name}]`)].map(element => ({
    element, name,
    values: element.getAttribute(name).split(" ").map(Number),
    pen: Number(element.closest("[data-pen]").dataset.pen),
  })));
function resizeLines(scale) {
  for (const { element, name, values, pen } of sized) {
    const onScreen = Math.min(WIDEST_PEN, Math.max(commonPen * scale, pen > commonPen ? pen : 0));
    const factor = (onScreen / (pen * scale)).toPrecision(3);
    const value = values.map(value => value * factor).join(" ");
    if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  }
}

// A camera is the point of the picture in the middle of the map, and the pixels to a unit.
const frame = new DOMRect(...picture.dataset.frame.split(" ").map(Number));
const cameraOn = box => ({
  x: box.x + box.width / 2,
  y: box.y + box.height / 2,
  scale: Math.min(Math.max(map.clientWidth, 1) / box.width, Math.max(map.clientHeight, 1) / box.height),
});
function inSight({ x, y, scale }) {
  const [width, height] = [map.clientWidth / scale, map.clientHeight / scale];
  return { x: x - width / 2, y: y - height / 2, width, height };
}
const setViewBox = (svg, { x, y, width, height }) => svg.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);

// A large picture is slow to paint. While the camera moves, the last painting is only shifted and stretched.
const PAUSE = 200;
let camera, painted, repainting;
function repaint() {
  clearTimeout(repainting);
  if (painted?.scale !== camera.scale) resizeLines(camera.scale);
  painted = camera;
  setViewBox(picture, inSight(camera));
  sheet.style.transform = "";
}
function moveTo(next) {
  camera = next;
  const sight = inSight(camera);
  setViewBox(spotlight, sight);
  spotlight.style.setProperty("--pixel", 1 / camera.scale);
  if (!data.is_large || !painted) return repaint();
  const old = inSight(painted);
  const shift = [old.x - sight.x, old.y - sight.y].map(length => `${length * camera.scale}px`);
  sheet.style.transform = `translate(${shift}) scale(${camera.scale / painted.scale})`;
  clearTimeout(repainting);
  repainting = setTimeout(repaint, PAUSE);
}
const fit = () => moveTo(cameraOn(frame));
const pan = (dx, dy) => moveTo({ ...camera, x: camera.x + dx / camera.scale, y: camera.y + dy / camera.scale });
function zoom(factor, fixed = camera) {
  const whole = cameraOn(frame).scale;
  const scale = Math.min(Math.max(camera.scale * factor, whole / 4), whole * 2000);
  const kept = camera.scale / scale;
  moveTo({ x: fixed.x + (camera.x - fixed.x) * kept, y: fixed.y + (camera.y - fixed.y) * kept, scale });
}
function inPicture({ clientX, clientY }) {
  const [corner, sight] = [map.getBoundingClientRect(), inSight(camera)];
  return {
    x: sight.x + (clientX - corner.x - map.clientLeft) / camera.scale,
    y: sight.y + (clientY - corner.y - map.clientTop) / camera.scale,
  };
}

// Brings a part of the picture into sight, unless it is easy to see already.
function reveal(box) {
  const sight = inSight(camera), margin = Math.max(0.12 * Math.max(box.width, box.height), 150 * commonPen);
  const isInside = box.x >= sight.x && box.x + box.width <= sight.x + sight.width &&
    box.y >= sight.y && box.y + box.height <= sight.y + sight.height;
  const close = cameraOn({ x: box.x - margin, y: box.y - margin, width: box.width + 2 * margin, height: box.height + 2 * margin });
  if (!isInside || close.scale > 6 * camera.scale) close.scale > cameraOn(frame).scale ? moveTo(close) : fit();
}

fit();
let wholeScale = camera.scale;
new ResizeObserver(() => {
  const before = wholeScale;
  wholeScale = cameraOn(frame).scale;
  moveTo({ ...camera, scale: camera.scale * wholeScale / before });
  repaint();
}).observe(map);

byId("zoom-in").onclick = () => zoom(1.5);
byId("zoom-out").onclick = () => zoom(1 / 1.5);
byId("fit").onclick = fit;
map.addEventListener("wheel", event => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), inPicture(event));
}, { passive: false });
const STEP = 80;
const MAP_KEYS = {
  ArrowLeft: () => pan(-STEP, 0), ArrowRight: () => pan(STEP, 0), ArrowUp: () => pan(0, -STEP), ArrowDown: () => pan(0, STEP),
  "+": () => zoom(1.5), "=": () => zoom(1.5), "-": () => zoom(1 / 1.5), "0": fit,
};
function obey(keys, event) {
  if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  keys[event.key]();
}
map.onkeydown = event => obey(MAP_KEYS, event);

// One pointer drags, and two pinch. `travel` tells a click from either.
const pointers = new Map();
let travel = 0;
const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
map.onpointerdown = event => {
  if (event.button !== 0) return;
  map.setPointerCapture(event.pointerId);
  if (pointers.size === 0) travel = 0;
  pointers.set(event.pointerId, event);
};
map.onpointermove = event => {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  pointers.set(event.pointerId, event);
  travel += apart(before, event);
  const other = [...pointers.values()].find(pointer => pointer !== event);
  if (other) zoom((apart(event, other) || 1) / (apart(before, other) || 1), inPicture(other));
  else pan(before.clientX - event.clientX, before.clientY - event.clientY);
};
map.onpointerup = map.onpointercancel = event => pointers.delete(event.pointerId);
