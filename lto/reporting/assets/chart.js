// A value that changes in steps over time, and the limit that it can't pass.

const CHART_MARGIN = { left: 56, right: 28, top: 20, bottom: 24 };

/**
 * `steps` are [seconds, value] in order, and the last one holds until `endS`.
 * Optional: `limit` as [value, label], the value `from` which the axis starts, and a function
 * that gives a `marked` [from, to] of seconds. Returns a function that paints anew.
 */
function stepChart(canvas, { steps, endS, ticks, describe, limit, from = 0, to, marked }) {
  const reach = [from, to ?? largest(steps.map(([, value]) => value)), limit?.[0] ?? from];
  const step = roundStep(Math.max(1e-2, (largest(reach) - smallest(reach) || 4) / 5));
  const low = Math.floor(smallest(reach) / step) * step;
  const high = Math.max(low + step, Math.ceil(largest(reach) / step) * step);
  const { left, right, top, bottom } = CHART_MARGIN;
  const plot = () => [
    left,
    top,
    canvas.clientWidth - left - right,
    canvas.clientHeight - top - bottom,
  ];
  const x = (seconds) => left + (plot()[2] * seconds) / endS;
  const y = (value) => top + (plot()[3] * (high - value)) / (high - low);

  function paintAxes(pen, height) {
    for (const value of multiples(step, low, high)) {
      box(pen, "line", left, Math.round(y(value)), plot()[2], 1);
      write(pen, amount(value), left - 8, y(value), { align: "right" });
    }
    for (const [seconds, label] of ticks(0, endS, plot()[2] / 90)) {
      box(pen, "line", x(seconds), y(low), 1, 5);
      write(pen, label, x(seconds), height - 9, { align: "center" });
    }
  }

  function paintSteps(pen) {
    const line = new Path2D();
    steps.forEach(([seconds, value], index) => {
      line.lineTo(x(seconds), y(value));
      line.lineTo(x(steps[index + 1]?.[0] ?? endS), y(value));
    });
    Object.assign(pen, { strokeStyle: colour("accent"), lineWidth: 1.75, lineJoin: "round" });
    pen.stroke(line);
    line.lineTo(x(endS), y(low));
    line.lineTo(x(steps[0][0]), y(low));
    Object.assign(pen, { fillStyle: colour("accent"), globalAlpha: 0.1 });
    pen.fill(line);
  }

  function paintLimit(pen, [value, label]) {
    for (const dash of multiples(10, 0, plot()[2] - 6))
      box(pen, "bad", left + dash, y(value) - 0.5, 6, 1.5);
    write(pen, label, x(endS), y(value) - 10, { align: "right", fill: "bad" });
  }

  explainOnHover(canvas, (pointerX) => {
    const seconds = ((pointerX - left) / plot()[2]) * endS;
    const current = steps[firstWhere(steps, ([begins]) => begins > seconds) - 1];
    return current && seconds <= endS && describe(...current);
  });

  return surface(canvas, (pen, width, height) => {
    const mark = marked?.();
    if (mark) box(pen, "mark", x(mark[0]), top, Math.max(2, x(mark[1]) - x(mark[0])), plot()[3]);
    paintAxes(pen, height);
    clipped(pen, [left, top - 2, plot()[2], plot()[3] + 3], () => paintSteps(pen));
    if (limit) paintLimit(pen, limit);
  });
}

function drawConvergence(canvas, { steps, seconds, bound }) {
  if (!canvas) return;
  const endS = Math.max(seconds ?? 0, steps.at(-1)[0], 0.1);
  // The first moments climb from nothing, and would flatten all that follows.
  const settled = Math.max(0, firstWhere(steps, ([at]) => at > steps[0][0] + endS / 50) - 1);
  const values = steps.slice(settled).map(([, value]) => value);
  stepChart(canvas, {
    steps,
    endS,
    from: smallest(values),
    to: largest(values),
    limit: bound === null ? null : [bound, `Proven limit: ${amount(bound)} ${frame.unit}`],
    ticks: (low, high, most) =>
      multiples(roundStep(high / Math.max(1, most)), low, high).map((s) => [s, `${amount(s)} s`]),
    describe: (at, value) => `${amount(value)} ${frame.unit} after ${amount(at)} s`,
  });
}
