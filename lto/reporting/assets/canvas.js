// Draws boxes, texts and tooltips on a canvas, sharply on any screen.
//
// A pen is a canvas's 2D context. A box has a `left`, a `top`, a `width` and a `height`, in
// pixels. A colour goes by the name of its CSS variable: "accent" is --accent.

const LONGEST_TEXT_ON_CANVAS = 200;
const TOOLTIP_OFFSET = { x: 14, y: 16 };
const TOOLTIP_MARGIN = 8;

const pageStyles = getComputedStyle(document.documentElement);
const knownColours = new Map();

/** The colour of that name, such as "#2563b0". */
function colour(name) {
  if (!knownColours.has(name)) {
    knownColours.set(name, pageStyles.getPropertyValue(`--${name}`).trim());
  }
  return knownColours.get(name);
}

/**
 * Calls `paint(pen, width, height)` on the cleared canvas whenever its size changes.
 * Returns a function that does so at once.
 */
function keepPainted(canvas, paint) {
  function repaint() {
    const width = canvas.clientWidth;
    const height = canvas.clientHeight;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);

    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `12px ${pageStyles.fontFamily}`;
    pen.textBaseline = "middle";
    paint(pen, width, height);
  }

  new ResizeObserver(repaint).observe(canvas);
  return repaint;
}

function fillBox(pen, fill, { left, top, width, height }) {
  pen.fillStyle = colour(fill);
  pen.fillRect(left, top, width, height);
}

/** Fills a square around a `centre`, which has an `x` and a `y`. */
function fillSquare(pen, fill, centre, side) {
  const left = centre.x - side / 2;
  const top = centre.y - side / 2;
  fillBox(pen, fill, { left, top, width: side, height: side });
}

const textWidth = (pen, text) => pen.measureText(text).width;

/** Writes a line whose middle is at the height `y`. One wider than its `room` ends in "…". */
function writeText(pen, text, { x, y, align = "left", fill = "quiet", room = Infinity }) {
  let letters = [...text.slice(0, LONGEST_TEXT_ON_CANVAS)];
  while (letters.length > 1 && textWidth(pen, letters.join("")) > room) {
    letters = [...letters.slice(0, -2), "…"];
  }
  pen.textAlign = align;
  pen.fillStyle = colour(fill);
  pen.fillText(letters.join(""), x, y);
}

/** Calls `paint`, and lets none of its ink out of a box. */
function paintWithin(pen, { left, top, width, height }, paint) {
  pen.save();
  pen.beginPath();
  pen.rect(left, top, width, height);
  pen.clip();
  paint();
  pen.restore();
}

/** Shows beside the pointer what `describe(x, y)` says of the pixel beneath it, if anything. */
function explainOnHover(canvas, describe) {
  const tooltip = find("#tooltip");
  canvas.addEventListener("pointerleave", () => {
    tooltip.hidden = true;
  });
  canvas.addEventListener("pointermove", (event) => {
    const isDragging = event.buttons !== 0;
    const text = isDragging ? null : describe(event.offsetX, event.offsetY);
    tooltip.textContent = text ?? "";
    tooltip.hidden = !text;
    placeTooltip(tooltip, event);
  });
}

function placeTooltip(tooltip, { clientX, clientY }) {
  // It is measured at the left edge, since near the right one its lines would wrap.
  tooltip.style.left = "0";
  const { clientWidth, clientHeight } = document.documentElement;
  const furthestLeft = clientWidth - tooltip.offsetWidth - TOOLTIP_MARGIN;
  const furthestTop = clientHeight - tooltip.offsetHeight - TOOLTIP_MARGIN;
  tooltip.style.left = `${Math.min(clientX + TOOLTIP_OFFSET.x, furthestLeft)}px`;
  tooltip.style.top = `${Math.min(clientY + TOOLTIP_OFFSET.y, furthestTop)}px`;
}
