// Draws the section on traffic: the loads on the floor plan, the busiest intersections, and the
// charts of the load and of the robots in use.
//
// A stretch is a run of traffic slots, and goes by its index. A measure is "mean" or "peak".

// The slider's first place, before those of the stretches.
const WHOLE_SHIFT = -1;
const BUSIEST_LISTED = 10;

class Traffic {
  constructor(data, floorPlan) {
    this.data = data;
    this.floorPlan = floorPlan;
    this.slider = find("#stretch");
    this.measureMenu = find("#measure");
    this.charts = { mean: this.chartLoads("mean"), peak: this.chartLoads("peak") };

    // The load at the top of the scale of colours.
    const highestLoad = largest(data.peaks.map(largest));
    this.fullLoad = data.capacity || highestLoad || 1;
    find("#top-load").textContent = amount(this.fullLoad) + (data.capacity ? " (the limit)" : "");

    this.slider.max = data.peaks.length - 1;
    this.slider.oninput = () => this.update();
    this.measureMenu.oninput = () => this.update();
    this.update();
  }

  /** The chosen stretch, or WHOLE_SHIFT. */
  get stretch() {
    return this.slider.valueAsNumber;
  }

  /** A stretch's `first` slot, and the `end` slot after its last. */
  slotsOf(stretch) {
    const { slots, slotsPerStretch } = this.data;
    if (stretch === WHOLE_SHIFT) return { first: 0, end: slots };
    const first = stretch * slotsPerStretch;
    return { first, end: Math.min(slots, first + slotsPerStretch) };
  }

  secondsOf(stretch) {
    const { first, end } = this.slotsOf(stretch);
    return { fromS: first * this.data.slotS, toS: end * this.data.slotS };
  }

  /** For each measure, the load of each intersection in a stretch. */
  loadsIn(stretch) {
    const { totals, peaks } = this.data;
    const isWhole = stretch === WHOLE_SHIFT;
    const total = isWhole ? overAllStretches(totals, sum) : totals[stretch];
    const peak = isWhole ? overAllStretches(peaks, largest) : peaks[stretch];

    const { first, end } = this.slotsOf(stretch);
    return { mean: total.map((load) => load / (end - first)), peak };
  }

  /** Shows the chosen measure in the chosen stretch. */
  update() {
    const { stretch } = this;
    const measure = this.measureMenu.value;
    const loads = this.loadsIn(stretch);
    this.floorPlan.intersections.forEach((intersection, index) => {
      intersection.mean = loads.mean[index];
      intersection.peak = loads.peak[index];
    });

    const label =
      stretch === WHOLE_SHIFT
        ? "Whole shift. Slide to see a part of it."
        : clockTimes(this.secondsOf(stretch));
    find("#stretch-shown").textContent = label;
    this.slider.ariaValueText = label;

    find("#mean-loads").hidden = measure !== "mean";
    find("#peak-loads").hidden = measure !== "peak";
    this.charts[measure].repaint();
    this.floorPlan.shade((intersection) => intersection[measure] / this.fullLoad);
    this.listBusiest(measure);
  }

  listBusiest(measure) {
    const crossed = this.floorPlan.intersections.filter((intersection) => intersection.peak);
    crossed.sort((one, other) => other[measure] - one[measure] || other.mean - one.mean);

    const columns = [
      textColumn("At x, y (m)", ({ x, y }) => `${x}, ${y}`),
      { title: "Average", numeric: true, show: ({ mean }) => mean.toFixed(2) },
      { title: "Highest", numeric: true, show: ({ peak }) => peak.toFixed(2) },
    ];
    const table = plainTable(columns, crossed.slice(0, BUSIEST_LISTED));
    find("#busiest").replaceChildren(crossed.length ? table : remark("No pod moves."));
  }

  /** Charts the load of whichever intersection is the busiest in each stretch. */
  chartLoads(measure) {
    const { peaks, capacity } = this.data;
    const steps = range(peaks.length).map((stretch) => ({
      stretch,
      seconds: this.secondsOf(stretch).fromS,
      value: largest(this.loadsIn(stretch)[measure]),
    }));
    return new StepChart(find(`#${measure}-loads canvas`), {
      steps,
      endS: this.secondsOf(WHOLE_SHIFT).toS,
      limit: capacity === null ? null : { value: capacity, label: `Limit: ${amount(capacity)}` },
      marked: () => (this.stretch === WHOLE_SHIFT ? null : this.secondsOf(this.stretch)),
      describe: ({ stretch, value }) =>
        `${clockTimes(this.secondsOf(stretch))}\n${counted(value, "pod")}`,
    });
  }
}

/** From loads by stretch and intersection, one for each intersection, which `combine` gives. */
function overAllStretches(stretches, combine) {
  const intersections = range(stretches[0].length);
  return intersections.map((intersection) =>
    combine(stretches.map((loads) => loads[intersection])),
  );
}

function chartRobots({ robotsInUse, fleet }, shift) {
  const canvas = find("#robots");
  canvas.ariaLabel = `Up to ${counted(largest(robotsInUse), "robot")} in use at once`;

  const steps = robotsInUse.map((robots, period) => ({
    period,
    seconds: period * shift.periodS,
    value: robots,
  }));
  new StepChart(canvas, {
    steps,
    endS: steps.length * shift.periodS,
    limit: fleet === null ? null : { value: fleet, label: `Fleet: ${amount(fleet)}` },
    describe: ({ period, value }) =>
      `${shift.timeAndPeriod(period)}\n${counted(value, "robot")} in use`,
  });
}
