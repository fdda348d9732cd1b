import { signatureOf, type Parameter, type Standing } from './families/family.ts';
import { isTarget, readsFuture, TOPICS } from './families/table.ts';

/** A family, as plain data. The notation of its text is that of docs/indicator-families.md. */
export interface FamilyDescription {
  name: string;
  topic: string;
  /** Such as `HIT OR MISS up down k [m]`. */
  signature: string;
  parameters: Parameter[];
  /** Conditions that tie the parameters together. */
  rules: string[];
  formula: string;
  /** The first bar with a value, counting from 0. */
  first: string;
  /** The furthest later bar that it reads, or null if it reads none. */
  ahead: string | null;
  range: string;
  inputs: string;
  standing: Standing;
  future: boolean;
  /** Whether `RESIDUAL` may follow it. */
  target: boolean;
  /** Whether it takes `IS INDEX` and `MINUS INDEX`. */
  indexModifiers: boolean;
  /** What CLEAN RAW DATA removes: every value whose window holds a suspect bar, or that bar's value alone. No family has `none`. */
  cleaning: 'window' | 'bar' | 'none';
}

export function listFamilies(): FamilyDescription[] {
  return TOPICS.flatMap(({ title, families }) =>
    families.map((family) => ({
      name: family.name,
      topic: title,
      signature: signatureOf(family),
      parameters: family.parameters.map((parameter) => ({ ...parameter })),
      rules: family.rules?.map(([text]) => text) ?? [],
      formula: family.formula,
      first: family.first[0],
      ahead: family.ahead?.[0] ?? null,
      range: family.range,
      inputs: family.inputs,
      standing: family.standing,
      future: readsFuture(family),
      target: isTarget(family),
      indexModifiers: !family.barsIndexModifiers,
      cleaning: family.memory === 'path' ? 'bar' : 'window',
    })),
  );
}
