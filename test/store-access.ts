// Direct access to a local stack's table and bucket, to look at or spoil what the product stores.
import { isDeepStrictEqual } from 'node:util';
import { BatchWriteItemCommand, DynamoDBClient, paginateScan } from '@aws-sdk/client-dynamodb';
import { DeleteObjectCommand, paginateListObjectsV2, S3Client } from '@aws-sdk/client-s3';
import type { TestStack } from './local-stack.ts';

export function rawAccess({ address: { endpoint, outputs } }: Pick<TestStack, 'address'>) {
  const [dynamoDb, s3] = [new DynamoDBClient({ endpoint }), new S3Client({ endpoint })];
  const { TableName, BucketName: Bucket } = outputs;
  const items = async () =>
    (await Array.fromAsync(paginateScan({ client: dynamoDb }, { TableName }))).flatMap(({ Items = [] }) => Items);
  const keys = async (Prefix = '') =>
    (await Array.fromAsync(paginateListObjectsV2({ client: s3 }, { Bucket, Prefix }))).flatMap(({ Contents = [] }) =>
      Contents.map(({ Key }) => Key!),
    );

  /** Returns a function that puts the table back as it is now, and removes the objects added since. */
  async function snapshot() {
    const [keptItems, keptKeys] = [await items(), await keys()];
    const keyOf = ({ pk, sk }: (typeof keptItems)[number]) => `${pk.S}/${sk.S}`;
    return async () => {
      const now = new Map((await items()).map((item) => [keyOf(item), item]));
      const changed = keptItems.filter((item) => !isDeepStrictEqual(item, now.get(keyOf(item))));
      for (const item of keptItems) now.delete(keyOf(item));
      const requests = [
        ...changed.map((Item) => ({ PutRequest: { Item } })),
        ...[...now.values()].map(({ pk, sk }) => ({ DeleteRequest: { Key: { pk, sk } } })),
      ];
      while (requests.length > 0) {
        await dynamoDb.send(new BatchWriteItemCommand({ RequestItems: { [TableName]: requests.splice(0, 25) } }));
      }
      const added = (await keys()).filter((key) => !keptKeys.includes(key));
      await Promise.all(added.map((Key) => s3.send(new DeleteObjectCommand({ Bucket, Key }))));
    };
  }
  return { items, keys, snapshot };
}
