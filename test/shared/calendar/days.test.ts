import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { addDays, dateOf, dayOf, isWorkday, workdayOnOrAfter } from '../../../shared/calendar/days.ts';
import { InputError } from '../../../shared/support/errors.ts';
import { hasReference, referencePath } from '../../reference.ts';

it.each([
  ['a Friday', '2023-03-10', '2023-03-10'],
  ['a Saturday', '2023-03-11', '2023-03-13'],
  ['the weekend before Labor Day', '2023-09-02', '2023-09-05'],
  ['Thanksgiving', '2023-11-23', '2023-11-24'],
  ["a New Year's Day observed the year before", '2021-12-31', '2022-01-03'],
  ['a Christmas observed on Monday', '2022-12-26', '2022-12-27'],
  ["King's birthday in 1985", '1985-01-21', '1985-01-21'],
  ["King's birthday in 1986", '1986-01-20', '1986-01-21'],
  ['Juneteenth in 2020', '2020-06-19', '2020-06-19'],
  ['Juneteenth as observed in 2021', '2021-06-18', '2021-06-21'],
  ['a Sunday before 1970', '1950-01-01', '1950-01-03'],
])('counts a sale on %s, %s, on %s', (_, date, workday) => {
  expect(dateOf(workdayOnOrAfter(dayOf(date)))).toBe(workday);
});

it.each(['2023-02-29', '2023-13-01', '2023-1-1', '2023-01-01T00:00', ''])('refuses %j as a date', (text) => {
  expect(() => dayOf(text)).toThrow(InputError);
});

it('adds days across a leap day', () => {
  expect(addDays('2024-02-28', 2)).toBe('2024-03-01');
});

describe.runIf(hasReference)('against the reference calendar', () => {
  it('agrees on every day from 1950 to 2100', async () => {
    const reference = await import(pathToFileURL(referencePath('tools/reference.mjs')).href);
    const days = Array.from({ length: dayOf('2101-01-01') - dayOf('1950-01-01') }, (_, n) => dayOf('1950-01-01') + n);
    expect(days.filter((day) => isWorkday(day) !== (reference.workdayOnOrAfter(day) === day)).map(dateOf)).toEqual([]);
  });
});
