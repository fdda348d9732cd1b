import { execFileSync } from 'node:child_process';
import { offlineEnvironment } from '../infra/local/environment.ts';
import { packagePath } from '../infra/package.ts';

/** Runs the CDK's command with dummy credentials against a loopback endpoint. Throws if it fails. */
export function cdk(endpoint: string, ...args: string[]): void {
  execFileSync(process.execPath, [packagePath('node_modules/aws-cdk/bin/cdk'), ...args, '--no-notices'], {
    cwd: packagePath(),
    stdio: 'inherit',
    env: {
      ...offlineEnvironment(endpoint),
      AWS_MAX_ATTEMPTS: '1',
      AWS_ENDPOINT_URL_S3_FOR_CLOUDFORMATION: endpoint.replace('127.0.0.1', 'localhost'),
      CDK_DISABLE_VERSION_CHECK: 'true',
    },
  });
}
