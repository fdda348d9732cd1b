import type { Attachment } from '../store/vintage-types.ts';
import type { DayDetail } from './rows.ts';

export function effectsIn({ effects }: Attachment): DayDetail['effects'] {
  return effects ? { ...effects, zones: effects.zones.map(([zone, level, slope]) => ({ zone, level, slope })) } : null;
}
