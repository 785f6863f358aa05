// Draws the best objective against the seconds of search, with the bound.

function drawConvergence({ search, unit }) {
  const steps = rowsOf(search.steps);
  if (!steps.length) return;
  const endS = Math.max(search.seconds ?? 0, steps.at(-1).seconds, 0.1);

  // The first moments climb from nothing, and would flatten all that follows.
  const settledS = steps[0].seconds + endS / 50;
  const stepsByThen = firstWhere(steps, (step) => step.seconds > settledS);
  const settledSteps = steps.slice(Math.max(0, stepsByThen - 1));

  const { bound } = search;
  const label = `Proven limit: ${amount(bound)} ${unit}`;
  new StepChart(find("#convergence canvas"), {
    steps,
    endS,
    ticks: secondTicks,
    inView: settledSteps.map((step) => step.value),
    limit: bound === null ? null : { value: bound, label },
    describe: ({ seconds, value }) => `${amount(value)} ${unit} after ${amount(seconds)} s`,
  });
}
