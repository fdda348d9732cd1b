import { enableCompileCache } from 'node:module';
import fc from 'fast-check';
import { offlineEnvironment } from '../infra/local/environment.ts';

enableCompileCache();
fc.configureGlobal({ seed: 20070101 });

// Port 9 is "discard": a client that no test has pointed at a local stack fails on this machine.
process.env = offlineEnvironment('http://127.0.0.1:9');
