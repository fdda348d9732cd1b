import fc from 'fast-check';
import { enableCompileCache } from 'node:module';
import { NO_ENDPOINT, offlineEnvironment } from '../infra/local/environment.ts';

enableCompileCache();
fc.configureGlobal({ seed: 20070101 });

process.env = offlineEnvironment(NO_ENDPOINT);
