// Chooses round places for the ticks of an axis. A tick of time has `seconds` and a `label`.

const ROUND_INTERVALS_S = [
  ...[1, 5, 10, 15, 30],
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * MINUTE_S),
  ...[1, 2, 6, 12].map((hours) => hours * HOUR_S),
];

/** The multiples of `interval` from `low` to `high`, with both ends. */
function multiples(interval, low, high) {
  const first = Math.ceil(low / interval - 1e-9);
  const last = Math.floor(high / interval + 1e-9);
  const count = Math.max(0, last - first + 1);
  return range(count).map((index) => (first + index) * interval);
}

/** The smallest of ..., 1, 2, 5, 10, 20, 50, ... that is at least `least`. */
function roundInterval(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  const candidates = [1, 2, 5, 10].map((factor) => factor * power);
  return candidates.find((interval) => interval >= least);
}

/** About `most` ticks or fewer, at round numbers of seconds. */
function secondTicks(fromS, toS, most) {
  const intervalS = roundInterval((toS - fromS) / Math.max(1, most));
  return multiples(intervalS, fromS, toS).map((seconds) => ({
    seconds,
    label: `${amount(seconds)} s`,
  }));
}

/** About `most` ticks or fewer between two seconds of the plan, at round times on the clock. */
function clockTicks(fromS, toS, most) {
  const leastS = (toS - fromS) / Math.max(1, most);
  const wholeDaysS = DAY_S * Math.ceil(leastS / DAY_S);
  const intervalS = ROUND_INTERVALS_S.find((seconds) => seconds >= leastS) ?? wholeDaysS;

  const { startS } = pageData.frame;
  const offsetS = startS ?? 0;
  const withSeconds = intervalS < MINUTE_S || startS === null;
  return multiples(intervalS, fromS + offsetS, toS + offsetS).map((clockS) => {
    const seconds = clockS - offsetS;
    return { seconds, label: clockTime(seconds, withSeconds) };
  });
}
