import { join } from 'node:path';
import { pageRequestSchema, pageServer } from '../../shared/page/serve.ts';
import { environment, lambda } from '../lambda.ts';

const serve = pageServer(join(environment('LAMBDA_TASK_ROOT'), 'files'));

export const handler = lambda(pageRequestSchema, (request) => Promise.resolve(serve(request)));
