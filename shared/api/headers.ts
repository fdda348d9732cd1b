export const KEY_HEADER = 'x-api-key';
export const SYNC_HEADER = 'ppsf-next-updated-after';

/** On every answer, errors too. Any origin may ask, because the key is a header and never a cookie. */
export const CORS_HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-expose-headers': `etag, link, retry-after, ${SYNC_HEADER}`,
};

export const PREFLIGHT_HEADERS = {
  'access-control-allow-methods': 'GET',
  'access-control-allow-headers': `${KEY_HEADER}, if-none-match`,
  'access-control-max-age': '7200',
};
