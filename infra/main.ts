// The app that cdk.json runs.
import { App, Validations } from 'aws-cdk-lib';
import { AwsSolutionsChecks } from 'cdk-nag';
import { PpsfError } from '../shared/support/errors.ts';
import { addStack } from './app.ts';

try {
  const app = new App();
  addStack(app);
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
} catch (error) {
  if (!(error instanceof PpsfError)) throw error;
  console.error(error.message);
  process.exit(1);
}
