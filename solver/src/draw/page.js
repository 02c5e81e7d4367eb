"use strict";
const byId = id => document.getElementById(id);
const picture = byId("picture"), scene = byId("scene"), spotlight = byId("spotlight");
const view = picture.viewBox.baseVal;
const whole = picture.getAttribute("viewBox"), wholeWidth = view.width;

for (const box of document.querySelectorAll("aside input")) {
  box.onchange = () => byId(box.value).setAttribute("display", box.checked ? "inline" : "none");
  box.onchange();
}

// Lines and letters grow with the zoom only until they are easy to see. After that, crowded parts open up.
const WIDEST_PEN = 1.6;
const sized = ["stroke-width", "stroke-dasharray", "font-size"].flatMap(name =>
  [...scene.querySelectorAll(`[${name}]`)].map(element => ({
    element, name,
    values: element.getAttribute(name).split(" ").map(Number),
    pen: Number((element.closest("#faults") ?? picture).dataset.pen),
  })));
let resizing;
function resize() {
  cancelAnimationFrame(resizing);
  resizing = requestAnimationFrame(() => {
    const magnification = picture.getScreenCTM().a;
    for (const { element, name, values, pen } of sized) {
      const factor = Math.min(1, WIDEST_PEN / (pen * magnification));
      const value = values.map(value => value * factor).join(" ");
      if (element.getAttribute(name) !== value) element.setAttribute(name, value);
    }
    light(lit);
  });
}

const inPicture = event =>
  new DOMPoint(event.clientX, event.clientY).matrixTransform(picture.getScreenCTM().inverse());
function zoom(factor, fixed = { x: view.x + view.width / 2, y: view.y + view.height / 2 }) {
  const ratio = Math.min(Math.max(view.width / factor, wholeWidth / 2000), 4 * wholeWidth) / view.width;
  view.x = fixed.x + (view.x - fixed.x) * ratio;
  view.y = fixed.y + (view.y - fixed.y) * ratio;
  view.width *= ratio;
  view.height *= ratio;
  resize();
}
picture.addEventListener("wheel", event => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), inPicture(event));
}, { passive: false });
byId("zoom-in").onclick = () => zoom(1.5);
byId("zoom-out").onclick = () => zoom(1 / 1.5);
byId("fit").onclick = () => { picture.setAttribute("viewBox", whole); resize(); };
onresize = resize;

// A demand and its paths share a key. They are lit as copies above the dimmed scene.
let lit, isKept = false;
function light(key) {
  lit = key;
  const parts = key ? [...scene.querySelectorAll(`[data-route="${key}"]`)] : [];
  spotlight.replaceChildren(...parts.map(part => {
    const layer = part.parentNode.cloneNode(false);
    layer.removeAttribute("id");
    layer.removeAttribute("display");
    layer.append(part.cloneNode(true));
    return layer;
  }));
  picture.classList.toggle("lit", parts.length > 0);
}

// Lines are thin, so a near miss counts.
function pointAt(event) {
  const near = [[0, 0], [4, 0], [-4, 0], [0, 4], [0, -4]]
    .map(([x, y]) => document.elementFromPoint(event.clientX + x, event.clientY + y))
    .filter(element => scene.contains(element));
  const route = near.map(element => element.closest("[data-route]")).find(Boolean);
  const isMark = near[0]?.closest("#vertices, #faults, #multicut");
  const subject = isMark ? near[0] : route ?? near[0];
  byId("status").textContent = subject?.querySelector("title")?.textContent ?? "";
  light(route?.dataset.route);
}

let grip;
picture.onpointerdown = event => { grip = { point: inPicture(event), x: event.clientX, y: event.clientY }; };
picture.onpointermove = event => {
  if (grip && event.buttons) {
    const point = inPicture(event);
    view.x += grip.point.x - point.x;
    view.y += grip.point.y - point.y;
  } else if (!isKept) {
    pointAt(event);
  }
};
picture.onpointerup = event => {
  if (grip && Math.hypot(event.clientX - grip.x, event.clientY - grip.y) < 4) {
    pointAt(event);
    isKept = Boolean(lit);
  }
  grip = undefined;
};
picture.onpointerleave = () => { if (!isKept) light(undefined); };
resize();
