// Drawing on a canvas: sharp on any screen, and again whenever its size changes.

const styles = getComputedStyle(document.documentElement);
const colours = new Map();

function colour(name) {
  if (!colours.has(name)) colours.set(name, styles.getPropertyValue(`--${name}`).trim());
  return colours.get(name);
}

/** Returns a function that paints anew. `paint` gets a pen, the width and the height. */
function surface(canvas, paint) {
  const repaint = () => {
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `12px ${styles.fontFamily}`;
    pen.textBaseline = "middle";
    paint(pen, width, height);
  };
  new ResizeObserver(repaint).observe(canvas);
  return repaint;
}

function box(pen, fill, x, y, width, height) {
  pen.fillStyle = colour(fill);
  pen.fillRect(x, y, width, height);
}

function write(pen, text, x, y, { align = "left", fill = "quiet", room = Infinity } = {}) {
  let letters = [...text.slice(0, 200)];
  while (letters.length > 1 && pen.measureText(letters.join("")).width > room) {
    letters = [...letters.slice(0, -2), "…"];
  }
  Object.assign(pen, { textAlign: align, fillStyle: colour(fill) });
  pen.fillText(letters.join(""), x, y);
}

function clipped(pen, [x, y, width, height], paint) {
  pen.save();
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
  paint();
  pen.restore();
}

/** Shows, beside the pointer, whatever `describe` says of the point beneath it. */
function explainOnHover(canvas, describe) {
  const tooltip = find("#tooltip");
  canvas.addEventListener("pointerleave", () => (tooltip.hidden = true));
  canvas.addEventListener("pointermove", (event) => {
    tooltip.textContent = (!event.buttons && describe(event.offsetX, event.offsetY)) || "";
    tooltip.hidden = !tooltip.textContent;
    const room = document.documentElement;
    tooltip.style.left = "0";
    const left = Math.min(event.clientX + 14, room.clientWidth - tooltip.offsetWidth - 8);
    const top = Math.min(event.clientY + 16, room.clientHeight - tooltip.offsetHeight - 8);
    Object.assign(tooltip.style, { left: `${left}px`, top: `${top}px` });
  });
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.max(0, Math.floor(high / step + 1e-9) - first + 1);
  return range(count).map((index) => (first + index) * step + 0);
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least);
}

/** At most so many round times of the shift, each with its label. */
function clockTicks(fromS, toS, most) {
  const steps = [1, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200];
  const least = (toS - fromS) / Math.max(1, most);
  const step = steps.find((seconds) => seconds >= least) ?? 86400 * Math.ceil(least / 86400);
  const offset = frame.startS ?? 0;
  const withSeconds = step < 60 || frame.startS === null;
  return multiples(step, fromS + offset, toS + offset).map((tick) => [
    tick - offset,
    clockTime(tick - offset, withSeconds),
  ]);
}

/** Shows points in metres, with y upwards. A `cell` is the width of a metre, within limits. */
function fittedView(points, width, height, margin = 30) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [across, up] = [xs, ys].map((values) => Math.max(1, largest(values) - smallest(values)));
  const scale = Math.min((width - 2 * margin) / across, (height - 2 * margin) / up);
  const left = (width - scale * across) / 2 - scale * smallest(xs);
  const bottom = (height + scale * up) / 2 + scale * smallest(ys);
  const at = ([x, y]) => [left + scale * x, bottom - scale * y];
  const cell = clamp(scale, 3, margin);
  const covers = (point, ...pixel) =>
    at(point).every((it, k) => Math.abs(it - pixel[k]) <= cell / 2);
  return { at, cell, covers };
}

function centredBox(pen, fill, [x, y], size) {
  box(pen, fill, x - size / 2, y - size / 2, size, size);
}

function line(pen, stroke, from, [x, y], { head = false } = {}) {
  const angle = Math.atan2(y - from[1], x - from[0]);
  Object.assign(pen, { strokeStyle: colour(stroke), lineWidth: 1.5 });
  pen.beginPath();
  pen.moveTo(...from);
  pen.lineTo(x, y);
  for (const turn of head ? [-0.4, 0.4] : []) {
    pen.moveTo(x, y);
    pen.lineTo(x - 9 * Math.cos(angle + turn), y - 9 * Math.sin(angle + turn));
  }
  pen.stroke();
}
