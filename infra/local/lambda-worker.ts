// One Lambda execution environment: it loads a bundle once, and takes one event at a time.
import { randomUUID } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';

export interface WorkerSetup {
  file: string;
  exportName: string;
  context: { functionName: string; invokedFunctionArn: string; memoryLimitInMB: string };
}

export interface Invocation {
  payload: string;
  deadline: number;
}

export type Outcome = { payload: string } | { errorType: string; errorMessage: string };

type Handler = (event: unknown, context: object) => Promise<unknown>;

const setup = workerData as WorkerSetup;
const handler = ((await import(pathToFileURL(setup.file).href)) as Record<string, Handler>)[setup.exportName];

async function invoke({ payload, deadline }: Invocation): Promise<Outcome> {
  const context = {
    ...setup.context,
    functionVersion: '$LATEST',
    awsRequestId: randomUUID(),
    getRemainingTimeInMillis: () => deadline - Date.now(),
  };
  try {
    return { payload: JSON.stringify((await handler(JSON.parse(payload), context)) ?? null) };
  } catch (error) {
    const { name, message } = error instanceof Error ? error : new Error(String(error));
    return { errorType: name, errorMessage: message };
  }
}

parentPort?.on('message', (invocation: Invocation) => {
  void invoke(invocation).then((outcome) => parentPort?.postMessage(outcome));
});
