// Dates as tables write them. A time with no zone is UTC.

export type DateOrder = 'day-first' | 'month-first';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** 2009, 200910, 20091027, and so on down to the millisecond. */
const COMPACT = /^((?:19|20)\d\d)(?:(\d\d)(?:(\d\d)(?:T?(\d\d)(?:(\d\d)(?:(\d\d)(?:\d{3})?)?)?Z?)?)?)?(?:\.0+)?$/;
const UNIX_TIME = /^(\d{9,10})(?:\d{3}){0,3}(?:\.\d+)?$/;
const YEAR_FIRST = /^(\d{4})[-/.年] ?(\d\d?)(?:[-/.月] ?(\d\d?))?(?!\d)[.日]?(.*)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)(.*)$/;
const DAY_AND_NAME = /^(?:[a-z]+,? )?(\d\d?)(?:st|nd|rd|th|\.)?[- ]([a-z]{3})[a-z]*\.?,?[- ](\d{4}|\d\d)(?!\d)(.*)$/i;
const NAME_AND_DAY = /^(?:[a-z]+,? )?([a-z]{3})[a-z]*\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(.*)$/i;
const CLOCK =
  /^(?:T|,? +)(\d\d?):?(\d\d)(?::?(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])m)?\s*(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?/i;

/** Milliseconds since 1970; nothing if the cell is no date, or is one like 01/02/2009 and no order is given. */
export function dateOf(cell: string, order?: DateOrder): number | undefined {
  let parts = COMPACT.exec(cell);
  const compact = parts && calendarDate(parts[1], parts[2], parts[3]);
  if (parts && typeof compact === 'number') return compact + millisecondsOf(parts[4], parts[5], parts[6]);
  parts = UNIX_TIME.exec(cell);
  if (parts) return 1000 * Number(parts[1]);
  parts = YEAR_FIRST.exec(cell);
  if (parts) return calendarDate(parts[1], parts[2], parts[3], parts[4]);
  parts = YEAR_LAST.exec(cell);
  if (parts) {
    const [, first, , second, year, clock] = parts;
    if (order === 'month-first') return calendarDate(year, first, second, clock);
    return order || Number(first) === Number(second) ? calendarDate(year, second, first, clock) : undefined;
  }
  parts = DAY_AND_NAME.exec(cell);
  if (parts) return calendarDate(parts[3], monthOf(parts[2]), parts[1], parts[4]);
  parts = NAME_AND_DAY.exec(cell);
  return parts ? calendarDate(parts[3], monthOf(parts[1]), parts[2], parts[4]) : undefined;
}

/** The order that a column's dates show: a day past 12, or the full stops of 27.10.2009. */
export function dateOrderOf(cells: string[]): DateOrder | undefined {
  const dates = cells.map((cell) => YEAR_LAST.exec(cell)).filter((parts) => parts !== null);
  const [isDayFirst, isMonthFirst] = [1, 3].map((group) => dates.some((parts) => Number(parts[group]) > 12));
  if (isDayFirst !== isMonthFirst) return isDayFirst ? 'day-first' : 'month-first';
  return !isDayFirst && dates.length > 0 && dates.every((parts) => parts[2] === '.') ? 'day-first' : undefined;
}

const monthOf = (name: string): string => String(MONTHS.indexOf(name.toLowerCase()) + 1);

const millisecondsOf = (hours = '0', minutes = '0', seconds = '0'): number =>
  1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));

/** A year of two digits is from 1969 to 2068, as in POSIX. */
function calendarDate(year: string, month = '1', day = '1', clock = ''): number | undefined {
  const century = year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const midnight = new Date(Date.UTC(century + Number(year), Number(month) - 1, Number(day)));
  if (midnight.getUTCMonth() + 1 !== Number(month)) return undefined;
  const [, hours, minutes, seconds, half, sign, zoneHours, zoneMinutes] = CLOCK.exec(clock) ?? [];
  const hour = half ? String((Number(hours) % 12) + (/p/i.test(half) ? 12 : 0)) : hours;
  const zone = (sign === '-' ? -1 : 1) * millisecondsOf(zoneHours, zoneMinutes);
  return midnight.getTime() + millisecondsOf(hour, minutes, seconds) - zone;
}
