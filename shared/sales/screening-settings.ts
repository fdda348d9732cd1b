import * as z from 'zod';

/** The thresholds that decide whether a row is a sale. */
export const screeningSettingsSchema = z.strictObject({
  earliestDate: z.iso.date().default('1950-01-01'),
  /** Dollars. A price of this much or less is a gift or a nominal transfer. */
  nominalPrice: z.number().nonnegative().default(1000),
  /** Square feet. */
  minArea: z.number().positive().default(100),
});

export type ScreeningSettings = z.infer<typeof screeningSettingsSchema>;
export const DEFAULT_SCREENING_SETTINGS: ScreeningSettings = screeningSettingsSchema.parse({});
