import { type App, Stack } from 'aws-cdk-lib';
import { parseSettings } from '../shared/settings.ts';
import { Ppsf } from './ppsf.ts';

/** Adds the stack that the app's context describes. `cdk deploy -c stage=NAME` overrides the stage in the settings. */
export function addStack(app: App): Stack {
  const context: unknown = app.node.tryGetContext('ppsf');
  // Context from the command line is always text.
  const written = parseSettings(typeof context === 'string' ? JSON.parse(context) : context);
  const settings = parseSettings({ ...written, stage: (app.node.tryGetContext('stage') as unknown) ?? written.stage });
  const stack = new Stack(app, `ppsf-${settings.stage}`, { description: 'ppsf: a daily house price index' });
  new Ppsf(stack, 'Ppsf', { settings });
  return stack;
}
