import { Table } from '../shared/store/table.ts';
import { environment } from './lambda.ts';

export const table = new Table(environment('PPSF_TABLE'));
