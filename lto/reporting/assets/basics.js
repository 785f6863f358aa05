// What every part of a page needs. Users' text only ever becomes a text node, or ink on a canvas.

const { frame, problem } = JSON.parse(document.getElementById("data").textContent);

function start() {
  draw(problem);
  drawConvergence(find("#convergence canvas"), frame.search);
}

const find = (selector, within = document) => within.querySelector(selector);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const range = (length) => Array.from({ length }, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const largest = (values) => values.reduce((most, value) => Math.max(most, value), -Infinity);
const smallest = (values) => values.reduce((least, value) => Math.min(least, value), Infinity);

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const usersText = (text) => element("span", { className: "text" }, text);
const link = (text, onclick) =>
  element("button", { type: "button", className: "link text", onclick }, text);

/** The first index at which `reached` holds, where it holds for all after it too. */
function firstWhere(items, reached) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (reached(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Rows, from columns that are either plain or coded as numbers into a list of texts. */
function rowsOf(columns) {
  const decoded = Object.entries(columns).map(([name, column]) => [
    name,
    column.codes?.map((code) => column.texts[code]) ?? column,
  ]);
  return decoded[0][1].map((_, index) => {
    const row = {};
    for (const [name, cells] of decoded) row[name] = cells[index];
    return row;
  });
}

const amount = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 }).format;
const counted = (number, noun) => `${amount(number)} ${noun}${number === 1 ? "" : "s"}`;

function clockTime(seconds, withSeconds = true) {
  const whole = Math.floor(seconds + 1e-6) + (frame.startS ?? 0);
  const [days, hours] = [Math.floor(seconds / 86400), Math.floor(whole / 3600)];
  const pad = (number) => String(number).padStart(2, "0");
  const rest = `:${pad(Math.floor(whole / 60) % 60)}${withSeconds ? `:${pad(whole % 60)}` : ""}`;
  if (frame.startS === null) return hours + rest;
  return pad(hours % 24) + rest + (days ? ` +${days}d` : "");
}
