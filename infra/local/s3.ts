import { globSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { buildApp } from 'fauxqs';
import { type AwsCall, errorReply, objectOf, type Service } from './aws-call.ts';
import { eventOf } from './rules.ts';
import type { Template } from './template.ts';

interface S3Store {
  persistence: unknown;
  hasBucket: (name: string) => boolean;
  createBucket: (name: string) => void;
  headObject: (bucket: string, key: string) => { etag: string; contentLength: number };
}

interface BucketProperties {
  NotificationConfiguration?: { EventBridgeConfiguration?: { EventBridgeEnabled: boolean } };
}

type Stores = NonNullable<Parameters<typeof buildApp>[0]>['stores'];

/** Fauxqs exports neither its store nor its persistence, which is why its version is pinned. */
async function openStore(path: string): Promise<S3Store> {
  const load = (file: string): Promise<unknown> => import(new URL(file, import.meta.resolve('fauxqs')).href);
  const { S3Store } = (await load('s3/s3Store.js')) as { S3Store: new () => S3Store };
  const { FileS3Persistence } = (await load('s3/fileS3Persistence.js')) as {
    FileS3Persistence: new (path: string) => { loadS3: (store: S3Store) => void };
  };
  const persistence = new FileS3Persistence(path);
  // An object exists once its metadata is written. A kill can leave that file empty, with the write unacknowledged.
  for (const file of globSync('**/*.meta.json', { cwd: path })) {
    if (statSync(join(path, file)).size === 0) rmSync(join(path, file));
  }
  const store = new S3Store();
  persistence.loadS3(store);
  store.persistence = persistence;
  return store;
}

function createsObject({ method, url: { searchParams } }: AwsCall): boolean {
  return method === (searchParams.has('uploadId') ? 'POST' : 'PUT');
}

function objectCreatedEvent(store: S3Store, bucket: string, key: string): object {
  const { etag, contentLength: size } = store.headObject(bucket, key);
  // As on S3, a later write to a key has the greater sequencer.
  const sequencer = Math.round((performance.timeOrigin + performance.now()) * 1000)
    .toString(16)
    .toUpperCase();
  const object = { key, size, etag: etag.replaceAll('"', ''), sequencer };
  return eventOf('aws.s3', 'Object Created', { version: '0', bucket: { name: bucket }, object });
}

/** S3 with the template's buckets, kept under `path`. It calls `onEvent` before it acknowledges a write. */
export async function startS3(
  template: Template,
  path: string,
  onEvent: (event: object) => void,
): Promise<{ service: Service; close: () => Promise<void> }> {
  const store = await openStore(path);
  const notifying = new Set<string>();
  for (const { ref, properties } of template.resources<BucketProperties>('AWS::S3::Bucket')) {
    if (!store.hasBucket(ref)) store.createBucket(ref);
    if (properties.NotificationConfiguration?.EventBridgeConfiguration?.EventBridgeEnabled) notifying.add(ref);
  }
  const app = buildApp({ logger: false, stores: { s3Store: store } as unknown as Stores });

  const service: Service = async (call) => {
    const { bucket, key } = objectOf(call);
    // Keys become paths on disk.
    if (key.split('/').includes('..')) return errorReply(call, 400, 'InvalidArgument', 'A local key cannot hold ".."');
    const { 'transfer-encoding': _, ...headers } = call.headers;
    const reply = await app.inject({
      method: call.method as 'GET',
      url: call.url.pathname + call.url.search,
      headers: { ...headers, 'content-length': call.body.length },
      payload: call.body,
    });
    if (reply.statusCode === 200 && key && notifying.has(bucket) && createsObject(call)) {
      onEvent(objectCreatedEvent(store, bucket, key));
    }
    return { status: reply.statusCode, headers: reply.headers, body: reply.rawPayload };
  };
  return { service, close: () => app.close() };
}
