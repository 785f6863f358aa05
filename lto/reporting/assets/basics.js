// What every part of a page needs: its data, arithmetic on lists, and making elements.
// Users' text only ever becomes a text node, or ink on a canvas.

/** Has the `frame`'s data and the `problem`'s, as page.py wrote them. */
const pageData = JSON.parse(document.getElementById("data").textContent);

/** The records that `in_columns` of columns.py packed. */
function rowsOf(columns) {
  const rows = [];
  for (const [field, column] of Object.entries(columns)) {
    const cells = column.codes ? column.codes.map((code) => column.texts[code]) : column;
    cells.forEach((cell, index) => {
      rows[index] ??= {};
      rows[index][field] = cell;
    });
  }
  return rows;
}

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const range = (length) => Array.from({ length }, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);

// Math.max(...values) would overflow the stack on a long list.
const largest = (values) => values.reduce((most, value) => Math.max(most, value), -Infinity);
const smallest = (values) => values.reduce((least, value) => Math.min(least, value), Infinity);

/** Bisects for the first index at which `reached` holds. It must hold for all later items too. */
function firstWhere(items, reached) {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (reached(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

const find = (selector, within = document) => within.querySelector(selector);

/** A new element. Each of its children is another element, or a text. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** An id within a sentence. It keeps its spaces, and its direction of writing stays its own. */
const usersText = (text) => element("span", { className: "text" }, text);

/** A paragraph in grey. */
const remark = (text) => element("p", { className: "quiet" }, text);

/** A button that looks like a link. */
function link(text, onclick) {
  return element("button", { type: "button", className: "link text", onclick }, text);
}
