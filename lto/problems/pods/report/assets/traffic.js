// The loads of the whole shift or of a stretch of it, and the charts beneath the floor plan.

const BUSIEST_LISTED = 10;

class Traffic {
  constructor(floor, shift) {
    Object.assign(this, { floor, slider: find("#stretch"), measure: find("#measure") });
    this.corners = floor.xs.flatMap((x) => floor.ys.map((y) => ({ x, y })));
    this.plan = new FloorPlan(floor, this.corners);
    this.fullLoad = floor.capacity || largest(floor.peaks.map(largest)) || 1;
    this.charts = { mean: this.chartLoads("mean"), peak: this.chartLoads("peak") };
    find("#top-load").textContent = amount(this.fullLoad) + (floor.capacity ? " (the limit)" : "");
    chartRobots(floor, shift);
    this.slider.max = floor.peaks.length - 1;
    this.slider.oninput = this.measure.oninput = () => this.update();
    this.update();
  }

  /** The chosen stretch, or null for the whole shift. */
  get stretch() {
    return this.slider.valueAsNumber < 0 ? null : this.slider.valueAsNumber;
  }

  slotsOf(stretch) {
    const { slots, slotsPerStretch } = this.floor;
    if (stretch === null) return [0, slots];
    return [stretch * slotsPerStretch, Math.min(slots, (stretch + 1) * slotsPerStretch)];
  }

  secondsOf(stretch) {
    return this.slotsOf(stretch).map((slot) => slot * this.floor.slotS);
  }

  timesOf(stretch) {
    return this.secondsOf(stretch)
      .map((seconds) => clockTime(seconds))
      .join(" to ");
  }

  /** Each intersection's `mean` and `peak` load. */
  loadsIn(stretch) {
    const [first, end] = this.slotsOf(stretch);
    const join = (rows, how) =>
      stretch === null
        ? rows[0].map((_, corner) => how(rows.map((row) => row[corner])))
        : rows[stretch];
    return {
      mean: join(this.floor.totals, sum).map((total) => total / (end - first)),
      peak: join(this.floor.peaks, largest),
    };
  }

  update() {
    const [stretch, measure] = [this.stretch, this.measure.value];
    const { mean, peak } = this.loadsIn(stretch);
    this.corners.forEach((corner, k) => Object.assign(corner, { mean: mean[k], peak: peak[k] }));
    const shown =
      stretch === null ? "Whole shift. Slide to see a part of it." : this.timesOf(stretch);
    find("#stretch-shown").textContent = this.slider.ariaValueText = shown;
    for (const name in this.charts) find(`#${name}-loads`).hidden = name !== measure;
    this.charts[measure]();
    this.plan.shade((corner) => corner[measure] / this.fullLoad);
    this.listBusiest(measure);
  }

  listBusiest(measure) {
    const busiest = this.corners
      .filter((corner) => corner.peak)
      .sort((one, other) => other[measure] - one[measure] || other.mean - one.mean);
    const load = (title, key) => ({
      title,
      numeric: true,
      show: (corner) => corner[key].toFixed(2),
    });
    const columns = [
      { title: "At x, y (m)", value: ({ x, y }) => `${x}, ${y}` },
      load("Average", "mean"),
      load("Highest", "peak"),
    ];
    const table = plainTable(columns, busiest.slice(0, BUSIEST_LISTED));
    find("#busiest").replaceChildren(busiest.length ? table : remark("No pod moves."));
  }

  chartLoads(measure) {
    const { peaks, capacity, slotS, slotsPerStretch } = this.floor;
    return stepChart(find(`#${measure}-loads canvas`), {
      steps: peaks.map((_, k) => [this.secondsOf(k)[0], largest(this.loadsIn(k)[measure])]),
      endS: this.secondsOf(null)[1],
      ticks: clockTicks,
      limit: capacity === null ? null : [capacity, `Limit: ${amount(capacity)}`],
      marked: () => this.stretch !== null && this.secondsOf(this.stretch),
      describe: (seconds, load) =>
        `${this.timesOf(Math.round(seconds / slotS / slotsPerStretch))}\n${counted(load, "pod")}`,
    });
  }
}

function chartRobots({ away, robots }, shift) {
  const canvas = find("#robots");
  canvas.ariaLabel = `Up to ${counted(largest(away), "robot")} in use at once`;
  stepChart(canvas, {
    steps: away.map((pods, period) => [period * shift.periodS, pods]),
    endS: away.length * shift.periodS,
    ticks: clockTicks,
    limit: robots === null ? null : [robots, `Fleet: ${amount(robots)}`],
    describe: (seconds, pods) =>
      `${shift.when(Math.round(seconds / shift.periodS))}\n${counted(pods, "robot")} in use`,
  });
}
