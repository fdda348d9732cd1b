// The public entry, `ppsf/cdk`. A name exported here is kept for good.
export type { SettingsInput as PpsfSettings } from '../shared/settings.ts';
export { Ppsf, type PpsfProps } from './ppsf.ts';
