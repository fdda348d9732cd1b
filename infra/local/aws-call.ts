import type { IncomingHttpHeaders } from 'node:http';
import type { Reply } from './http.ts';

/** One request from an AWS SDK. */
export interface AwsCall {
  /** A function's name, or `local` for the operator. */
  caller: string;
  /** As in the request's signature: `s3`, `dynamodb`, `states`. */
  service: string;
  operation: string;
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export type Service = (call: AwsCall) => Promise<Reply>;

export const jsonReply = (body: object, status = 200): Reply => ({
  status,
  headers: { 'content-type': 'application/x-amz-json-1.0' },
  body: JSON.stringify(body),
});

/** An error in the service's own protocol, which its SDK throws under the name `code`. */
export function errorReply(
  { service }: Pick<AwsCall, 'service'>,
  status: number,
  code: string,
  message: string,
): Reply {
  if (service !== 's3') return jsonReply({ __type: code, message }, status);
  const text = message.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const body = `<Error><Code>${code}</Code><Message>${text}</Message></Error>`;
  return { status, headers: { 'content-type': 'application/xml' }, body };
}

/** The bucket and key of an S3 call. With an IP address for an endpoint, the SDK puts both in the path. */
export function objectOf({ url }: AwsCall): { bucket: string; key: string } {
  const [, bucket, ...key] = url.pathname.split('/');
  return { bucket, key: decodeURIComponent(key.join('/')) };
}
