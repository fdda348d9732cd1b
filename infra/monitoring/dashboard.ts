import { Duration } from 'aws-cdk-lib';
import { AlarmStatusWidget, Dashboard, GraphWidget, type IAlarm, type IMetric } from 'aws-cdk-lib/aws-cloudwatch';
import type { Construct } from 'constructs';
import { COUNTERS, GAUGES } from '../../shared/support/metrics.ts';
import { counter, failedRuns, gauge, type Watched } from './metrics.ts';

const graph = (title: string, left: IMetric[], right: IMetric[] = []): GraphWidget =>
  new GraphWidget({ title, left, right, width: 8 });

export function addDashboard(scope: Construct, stage: string, watched: Watched, alarms: IAlarm[]): void {
  const machines = Object.entries(watched.machines);
  const api = watched.restApi.deploymentStage;
  const gauges = GAUGES.map((name) => gauge(stage, name));
  const successes = machines.map(([label, machine]) => machine.metricSucceeded({ label }));
  const times = machines.map(([label, machine]) => machine.metricTime({ label, statistic: 'Maximum' }));
  const requests = [api.metricCount(), api.metricClientError(), api.metricServerError()];
  new Dashboard(scope, 'Dashboard', {
    dashboardName: `ppsf-${stage}`,
    defaultInterval: Duration.days(14),
    widgets: [
      [new AlarmStatusWidget({ alarms, width: 24 })],
      COUNTERS.map((name) => graph(name, [counter(stage, name)])),
      [
        graph('Needs attention', gauges),
        graph('Runs', [...successes, failedRuns(watched)]),
        graph('Time of a run', times),
        graph('API requests', requests, [api.metricLatency({ statistic: 'p95' })]),
      ],
    ],
  });
}
