// The stretch of a timeline that is in view, and how a user moves it. Steps count from 1.

const FEWEST_STEPS_IN_VIEW = 2;

/**
 * A subclass has a `picture` with a `height`, a `stepWidth`, `paint`, `momentAt` and `describe`.
 * It defines `inView(first, last)` for the label, and may define `click`, `keys` and `focus`.
 */
class ZoomingView {
  constructor(steps) {
    Object.assign(this, { steps, from: 1, span: steps, canvas: find("#timeline") });
  }

  begin(picture) {
    this.picture = picture;
    this.canvas.style.height = `${picture.height}px`;
    this.repaint = surface(this.canvas, (pen, width) => picture.paint(pen, width));
    this.listenToControls();
    this.listenToPointer();
    this.canvas.onkeydown = (event) => this.press(event);
    explainOnHover(this.canvas, (x, y) => picture.describe(x, y));
    this.show(this.from, this.span);
  }

  show(from, span = this.span) {
    this.span = this.allowedSpan(span);
    this.from = clamp(from, 1, this.steps + 1 - this.span);
    const inView = this.inView(Math.floor(this.from), Math.ceil(this.from + this.span - 1e-9) - 1);
    find("#in-view").textContent = inView;
    Object.assign(find("#pan"), { min: 1, max: this.steps + 1 - this.span, value: this.from });
    Object.assign(find("#pan"), { disabled: this.span === this.steps, ariaValueText: inView });
    this.repaint();
  }

  allowedSpan(span) {
    return Math.min(this.steps, Math.max(FEWEST_STEPS_IN_VIEW, span));
  }

  /** The moment `around` stays where it is on the screen. */
  zoom(factor, around = this.focus()) {
    const span = this.allowedSpan(this.span / factor);
    this.show(around - ((around - this.from) * span) / this.span, span);
  }

  focus() {
    return this.from + this.span / 2;
  }

  click() {}

  keys() {
    return {
      ArrowLeft: () => this.show(this.from - this.span / 10),
      ArrowRight: () => this.show(this.from + this.span / 10),
      "+": () => this.zoom(2),
      "=": () => this.zoom(2),
      "-": () => this.zoom(1 / 2),
    };
  }

  press(event) {
    const action = this.keys()[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  listenToControls() {
    find("#zoom-in").onclick = () => this.zoom(3);
    find("#zoom-out").onclick = () => this.zoom(1 / 3);
    find("#zoom-all").onclick = () => this.show(1, this.steps);
    find("#pan").oninput = (event) => this.show(event.target.valueAsNumber);
  }

  listenToPointer() {
    const { canvas, picture } = this;
    let grip = null;
    canvas.onpointerdown = (event) => {
      grip = { x: event.clientX, from: this.from, dragged: false };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!grip || !event.buttons) return;
      grip.dragged ||= Math.abs(event.clientX - grip.x) > 4;
      if (grip.dragged) this.show(grip.from - (event.clientX - grip.x) / picture.stepWidth);
    };
    canvas.onclick = ({ offsetX, offsetY }) => grip?.dragged || this.click(offsetX, offsetY);
    canvas.ondblclick = (event) => this.zoom(3, picture.momentAt(event.offsetX));
    canvas.addEventListener("wheel", (event) => this.scroll(event), { passive: false });
  }

  /** Plain scrolling is left to the page. */
  scroll(event) {
    if (event.ctrlKey || event.metaKey) {
      this.zoom(2 ** (-clamp(event.deltaY, -60, 60) / 100), this.picture.momentAt(event.offsetX));
    } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      this.show(this.from + event.deltaX / this.picture.stepWidth);
    } else {
      return;
    }
    event.preventDefault();
  }
}
