import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runPublication } from '../../cli/stack/publication.ts';
import { dropFile } from '../../cli/stack/send.ts';
import { startStack, type TestStack } from '../local-stack.ts';
import { realSalesPath } from '../real-sales.ts';
import { hasReference } from '../reference.ts';

describe.runIf(hasReference)('real markets become official with no approval', () => {
  let stack: TestStack;
  beforeAll(async () => {
    stack = await startStack();
  });
  afterAll(() => stack.remove());

  test.each([
    ['king-county-2014-2015', '2015-04-30', '2015-05-11'],
    ['seattle-2010-2016', '2016-11-30', '2016-12-21'],
    ['toledo-1993-1998', '1998-09-30', undefined],
    ['new-york-2019-2023', '2023-12-29', '2024-01-02'],
  ])('%s through %s, and thin last days wait from %s', async (set, through, thin) => {
    const [, msa] = /sales in (\S+)/.exec(await dropFile(stack, realSalesPath(set), {}))!;
    expect((await runPublication(stack, [msa], through)).msas).toMatchObject([{ reached: through, waiting: null }]);
    expect((await runPublication(stack, [msa])).msas[0].waiting?.from).toBe(thin);
  });
});
