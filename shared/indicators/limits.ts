/** What is refused before any work starts. A few families have lower limits on a parameter; see the catalogue. */
export const LIMITS = Object.freeze({
  /** Characters in a variable list. */
  listLength: 250_000,
  variables: 1000,
  nameLength: 64,
  /** Bars in a window, a lag or a span. */
  window: 100_000,
  indexes: 16,
  /** Variables times the bars of all markets. A value takes 8 bytes. */
  values: 250_000_000,
  /** Estimated work, unless `maxSteps` says otherwise. A step takes roughly a nanosecond. */
  steps: 300e9,
});
