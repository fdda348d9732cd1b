import { Bucket } from '../shared/store/bucket.ts';
import type { Store } from '../shared/store/store.ts';
import { environment } from './lambda.ts';
import { table } from './table.ts';

export const store: Store = { table, bucket: new Bucket(environment('PPSF_BUCKET')) };
