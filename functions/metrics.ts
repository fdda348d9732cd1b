import { Metrics } from '@aws-lambda-powertools/metrics';
import { METRIC_NAMESPACE, type MetricName } from '../shared/support/metrics.ts';
import { environment } from './lambda.ts';

const metrics = new Metrics({
  namespace: METRIC_NAMESPACE,
  serviceName: 'ppsf',
  defaultDimensions: { stage: environment('PPSF_STAGE') },
});

/** Writes these counts to the log, from where CloudWatch takes them. */
export function emit(counts: Partial<Record<MetricName, number>>): void {
  for (const [name, count] of Object.entries(counts)) metrics.addMetric(name, 'Count', count);
  metrics.publishStoredMetrics();
}
