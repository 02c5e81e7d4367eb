
// The spotlight: one demand or one cut, drawn above the dimmed picture in sizes that do not follow the zoom.
// A path is a solid line and a barrier a hollow one, so neither relies on its colour.

function shine(tag, attributes) {
  const element = document.createElementNS(picture.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return spotlight.appendChild(element);
}
const stroke = (kind, d, colour, width, more = {}) =>
  shine("path", { class: kind, d, stroke: colour, "stroke-width": width, ...more });

function shineOnBarrier(number) {
  stroke("barrier", data.barriers[number], "#d8182c", 13);
  stroke("core", data.barriers[number], "#fff", 5);
}

function shineOnDemand(index) {
  const row = data.rows[index], [from, to] = row.at;
  if (row.barrier !== null) shineOnBarrier(row.barrier);
  const paths = [...picture.querySelectorAll(`#routes [data-route="d${index + 1}"] > :first-child`)];
  if (paths.length === 0) stroke("gap", `M${from}L${to}`, "#2b3038", 1.5, { "stroke-dasharray": "5 5" });
  for (const path of paths) stroke("path", path.getAttribute("d"), "#0d1f4a", 3.5);
  row.at.forEach(([x, y], end) => {
    stroke("end", `M${x} ${y}h0`, "#0d1f4a", 12);
    const isUpper = end === 0 ? from[1] <= to[1] : to[1] < from[1];
    const name = shine("text", { y: isUpper ? -13 : 22 });
    name.style.transform = `translate(${x}px, ${y}px) scale(var(--pixel))`;
    name.textContent = row.ends[end];
  });
}

// `subject` is `{demand}`, `{cut}` or nothing.
function light(subject) {
  spotlight.replaceChildren();
  if (subject?.demand !== undefined) shineOnDemand(subject.demand);
  if (subject?.cut !== undefined) shineOnBarrier(subject.cut);
  map.classList.toggle("lit", Boolean(subject));
}

function litBox() {
  const boxes = [...spotlight.querySelectorAll("path")].map(path => path.getBBox());
  const [x, y] = ["x", "y"].map(axis => Math.min(...boxes.map(box => box[axis])));
  return {
    x, y,
    width: Math.max(...boxes.map(box => box.x + box.width)) - x,
    height: Math.max(...boxes.map(box => box.y + box.height)) - y,
  };
}

// Describes what is under the pointer, and returns its demand if it has one. Lines are thin, so a near miss counts.
function pointAt({ clientX, clientY }) {
  const near = [[0, 0], [3, 0], [-3, 0], [0, 3], [0, -3]]
    .flatMap(([x, y]) => document.elementsFromPoint(clientX + x, clientY + y))
    .filter(element => element !== picture && picture.contains(element));
  const route = near.map(element => element.closest("[data-route]")).find(Boolean);
  const isMark = near[0]?.closest("#vertices, #faults, #multicut, #cuts");
  const subject = isMark ? near[0] : route ?? near[0];
  byId("status").textContent = subject?.querySelector("title")?.textContent ?? "";
  const key = route?.dataset.route;
  return key?.startsWith("d") ? { demand: key.slice(1) - 1 } : undefined;
}
