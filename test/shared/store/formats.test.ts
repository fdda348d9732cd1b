import { expect, test } from 'vitest';
import { checkFormat, FORMAT, toJson } from '../../../shared/store/format.ts';

test('a newer format is refused by name', () => {
  expect(() => checkFormat(FORMAT + 1, 'The item a/b')).toThrow(`The item a/b has format ${FORMAT + 1}`);
});

test('a figure that is not a number is refused, and not stored as null', () => {
  expect(() => toJson({ observation: { index: NaN } })).toThrow('index = NaN');
});
