// Amounts and times, as people write them. Python has the same in words.py and wording.py.

const MINUTE_S = 60;
const HOUR_S = 3600;
const DAY_S = 86400;

/** Rounds down, but not if a whole number was only missed by an error of rounding. */
const wholePart = (number) => Math.floor(number + 1e-6);

/** Such as "1,234.5". */
const amount = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 }).format;

/** Such as "1 order" or "3 orders". */
const counted = (number, noun) => `${amount(number)} ${noun}${number === 1 ? "" : "s"}`;

/** The time so many seconds into the plan: the time of day, if the plan's start is known. */
function clockTime(seconds, withSeconds = true) {
  const { startS } = pageData.frame;
  const twoDigits = (number) => String(number).padStart(2, "0");

  const clockS = wholePart(seconds) + (startS ?? 0);
  const hours = Math.floor(clockS / HOUR_S);
  let afterHours = `:${twoDigits(Math.floor(clockS / MINUTE_S) % 60)}`;
  if (withSeconds) afterHours += `:${twoDigits(clockS % MINUTE_S)}`;
  if (startS === null) return `${hours}${afterHours}`;

  const timeOfDay = `${twoDigits(hours % 24)}${afterHours}`;
  const elapsedDays = Math.floor(seconds / DAY_S);
  return elapsedDays ? `${timeOfDay} +${elapsedDays}d` : timeOfDay;
}

/** Such as "06:00:10 to 06:00:30". */
const clockTimes = ({ fromS, toS }) => `${clockTime(fromS)} to ${clockTime(toS)}`;
