// The part of a timeline that is in view, and how a user drags and zooms it. It works the
// controls of timeline.html, and leaves the drawing to a TimelinePicture.
//
// A timeline is cut into steps, such as periods or seconds, which count from 1. A moment is a
// place on it: 2.5 is the middle of the second step.

const FIRST_STEP = 1;
const FEWEST_STEPS_IN_VIEW = 2;
const ZOOM_BY_CLICK = 3;
const ZOOM_BY_KEY = 2;
const LEAST_PIXELS_OF_A_DRAG = 4;

/**
 * Shows `span` steps from the moment `from`.
 *
 * A subclass defines `label(firstStep, lastStep)`, which says what is in view, and ends its
 * constructor with `begin`. It may override `click`, `keys` and `zoomCentre`.
 */
class TimelineView {
  constructor(steps) {
    this.steps = steps;
    this.from = FIRST_STEP;
    this.span = steps;
    this.canvas = find("#timeline");
    this.slider = find("#pan");
  }

  /** Shows the whole timeline in that picture, and starts to listen to the user. */
  begin(picture) {
    this.picture = picture;
    this.canvas.style.height = `${picture.height}px`;
    this.repaint = keepPainted(this.canvas, (pen, width) => picture.paint(pen, width));

    this.listenToControls();
    this.listenToPointer();
    this.canvas.onkeydown = (event) => this.press(event);
    explainOnHover(this.canvas, (x, y) => picture.tooltipAt(x, y));
    this.show(this.from, this.span);
  }

  /** The moment at the right edge. */
  get to() {
    return this.from + this.span;
  }

  /** Moves the view, as far as the timeline's ends allow. */
  show(from, span = this.span) {
    this.span = this.allowedSpan(span);
    const latestFrom = FIRST_STEP + this.steps - this.span;
    this.from = clamp(from, FIRST_STEP, latestFrom);

    const firstStep = Math.floor(this.from);
    const lastStep = Math.ceil(this.to - 1e-9) - 1;
    const label = this.label(firstStep, lastStep);
    find("#in-view").textContent = label;

    this.slider.min = FIRST_STEP;
    this.slider.max = latestFrom;
    this.slider.value = this.from;
    this.slider.disabled = this.span === this.steps;
    this.slider.ariaValueText = label;
    this.repaint();
  }

  allowedSpan(span) {
    return Math.min(this.steps, Math.max(FEWEST_STEPS_IN_VIEW, span));
  }

  /** Magnifies by a factor. The moment `around` stays where it is on the screen. */
  zoom(factor, around = this.zoomCentre()) {
    const span = this.allowedSpan(this.span / factor);
    const stepsBefore = ((around - this.from) * span) / this.span;
    this.show(around - stepsBefore, span);
  }

  /** The moment around which the buttons and the keys zoom. */
  zoomCentre() {
    return this.from + this.span / 2;
  }

  /** Gets the `x` and `y` of each click that doesn't end a drag. */
  click() {}

  /** What each key does. */
  keys() {
    return {
      ArrowLeft: () => this.show(this.from - this.span / 10),
      ArrowRight: () => this.show(this.from + this.span / 10),
      "+": () => this.zoom(ZOOM_BY_KEY),
      "=": () => this.zoom(ZOOM_BY_KEY),
      "-": () => this.zoom(1 / ZOOM_BY_KEY),
    };
  }

  press(event) {
    const action = this.keys()[event.key];
    const isForTheBrowser = event.ctrlKey || event.metaKey || event.altKey;
    if (!action || isForTheBrowser) return;
    event.preventDefault();
    action();
  }

  listenToControls() {
    find("#zoom-in").onclick = () => this.zoom(ZOOM_BY_CLICK);
    find("#zoom-out").onclick = () => this.zoom(1 / ZOOM_BY_CLICK);
    find("#zoom-all").onclick = () => this.show(FIRST_STEP, this.steps);
    this.slider.oninput = () => this.show(this.slider.valueAsNumber);
  }

  listenToPointer() {
    const { canvas, picture } = this;
    // Where the pointer and the view were when the button last went down.
    let grip = null;

    canvas.onpointerdown = (event) => {
      grip = { x: event.clientX, from: this.from, isDrag: false };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!grip || !event.buttons) return;
      const pixels = event.clientX - grip.x;
      if (Math.abs(pixels) > LEAST_PIXELS_OF_A_DRAG) grip.isDrag = true;
      if (grip.isDrag) this.show(grip.from - pixels / picture.stepWidth);
    };
    canvas.onclick = (event) => {
      if (!grip?.isDrag) this.click(event.offsetX, event.offsetY);
    };
    canvas.ondblclick = (event) => this.zoom(ZOOM_BY_CLICK, picture.momentAt(event.offsetX));
    canvas.addEventListener("wheel", (event) => this.scroll(event), { passive: false });
  }

  /** Scrolling with Ctrl zooms, and scrolling sideways moves. The rest is left to the page. */
  scroll(event) {
    if (event.ctrlKey || event.metaKey) {
      const doublings = -clamp(event.deltaY, -60, 60) / 100;
      this.zoom(2 ** doublings, this.picture.momentAt(event.offsetX));
      event.preventDefault();
    } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      this.show(this.from + event.deltaX / this.picture.stepWidth);
      event.preventDefault();
    }
  }
}
