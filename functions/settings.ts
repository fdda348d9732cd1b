import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseSettings } from '../shared/settings.ts';
import { environment } from './lambda.ts';

/** The stack puts the settings beside the bundle, because a Lambda's environment holds only 4 KB. */
export const settings = parseSettings(
  JSON.parse(readFileSync(join(environment('LAMBDA_TASK_ROOT'), 'settings.json'), 'utf8')),
);
