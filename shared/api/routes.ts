/** The API's paths. The stack makes a method of each, and all need a key. */
export const ROUTES = [
  '/v1/msas',
  '/v1/msas/{msa}/index',
  '/v1/msas/{msa}/parameters',
  '/v1/msas/{msa}/days/{date}/vintages',
] as const;
