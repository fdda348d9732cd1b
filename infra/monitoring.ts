import { Duration, Stack } from 'aws-cdk-lib';
import type { RestApi } from 'aws-cdk-lib/aws-apigateway';
import {
  Alarm,
  AlarmStatusWidget,
  type AlarmProps,
  Dashboard,
  GraphWidget,
  type IAlarm,
  type IMetric,
  MathExpression,
  Metric,
  TreatMissingData,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { Rule, Schedule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import type { StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { COUNTERS, GAUGES, METRIC_NAMESPACE, type MetricName } from '../shared/metrics.ts';
import { type Foundation, PpsfFunction } from './function.ts';

export interface Watched {
  machines: Record<string, StateMachine>;
  restApi: RestApi;
}

const HOUR = Duration.hours(1);

function failedRuns(machines: StateMachine[]): IMetric {
  const metrics = machines.flatMap((machine) => [
    machine.metricFailed(),
    machine.metricTimedOut(),
    machine.metricAborted(),
  ]);
  const usingMetrics = Object.fromEntries(metrics.map((metric, at) => [`m${at}`, metric]));
  const expression = Object.keys(usingMetrics)
    .map((name) => `FILL(${name}, 0)`)
    .join(' + ');
  return new MathExpression({ expression, usingMetrics, label: 'Failed runs' });
}

/** Alarms to one topic, and a dashboard. docs/runbook.md has a section under each alarm's name. */
export class Monitoring extends Construct {
  readonly topic: Topic;
  readonly #stage: string;

  constructor(scope: Construct, id: string, foundation: Foundation, { machines, restApi }: Watched) {
    super(scope, id);
    this.#stage = foundation.settings.stage;
    this.topic = this.#createTopic(foundation.settings.alarmEmail);
    const watch = new PpsfFunction(this, 'WatchFunction', {
      ...foundation,
      name: 'watch',
      memoryMb: 512,
      timeout: Duration.minutes(1),
      access: { readsItems: ['series', 'summaries', 'openDrops', 'drops', 'variables'] },
    });
    new Rule(this, 'Rule', {
      schedule: Schedule.cron({ minute: '30' }),
      targets: [new LambdaFunction(watch.function)],
    });

    const failures = failedRuns(Object.values(machines));
    const serverErrors = restApi.deploymentStage.metricServerError();
    const alarms = [
      this.#alarm('FailedRun', 'A drop, a publication or a variable list failed', { metric: failures }),
      this.#alarm('UndeliveredEvent', 'An event could not start its run', {
        metric: foundation.undelivered.metricApproximateNumberOfMessagesVisible(),
      }),
      this.#alarm('HeldDrop', 'A drop looks damaged, and holds up its MSAs', { metric: this.#gauge('HeldDrops') }),
      // The watch reports every hour, so two hours with no report mean that it has stopped too.
      this.#alarm('MissedPublication', 'A live MSA was not published on the last workday', {
        metric: this.#gauge('OverdueMsas'),
        evaluationPeriods: 2,
        treatMissingData: TreatMissingData.BREACHING,
      }),
      this.#alarm('SilentMsa', 'A live MSA has had no new sales for too long', { metric: this.#gauge('SilentMsas') }),
      this.#alarm('StaleIndicators', 'The indicators could not be computed', {
        metric: this.#gauge('StaleIndicators'),
      }),
      this.#alarm('ApiErrors', 'The API failed a request', { metric: serverErrors }),
    ];

    const graph = (title: string, left: IMetric[], right: IMetric[] = []): GraphWidget =>
      new GraphWidget({ title, left, right, width: 8 });
    const eachMachine = (metricOf: (machine: StateMachine, label: string) => IMetric): IMetric[] =>
      Object.entries(machines).map(([label, machine]) => metricOf(machine, label));
    const { deploymentStage: api } = restApi;
    new Dashboard(this, 'Dashboard', {
      dashboardName: `ppsf-${this.#stage}`,
      defaultInterval: Duration.days(14),
      widgets: [
        [new AlarmStatusWidget({ alarms, width: 24 })],
        COUNTERS.map((name) => graph(name, [this.#metric(name, 'Sum')])),
        [
          graph(
            'Needs attention',
            GAUGES.map((name) => this.#gauge(name)),
          ),
          graph('Runs', [...eachMachine((machine, label) => machine.metricSucceeded({ label })), failures]),
          graph(
            'Time of a run',
            eachMachine((machine, label) => machine.metricTime({ label, statistic: 'Maximum' })),
          ),
          graph(
            'API requests',
            [api.metricCount(), api.metricClientError(), serverErrors],
            [api.metricLatency({ statistic: 'p95' })],
          ),
        ],
      ],
    });
  }

  #createTopic(email: string | undefined): Topic {
    // It is not encrypted, because CloudWatch cannot publish under SNS's own key. An alarm holds no data.
    const topic = new Topic(this, 'Topic', { enforceSSL: true });
    // A policy of our own replaces the default one, which let alarms publish.
    topic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
        actions: ['sns:Publish'],
        resources: [topic.topicArn],
        conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
      }),
    );
    if (email) topic.addSubscription(new EmailSubscription(email));
    return topic;
  }

  #metric(metricName: MetricName, statistic: string): Metric {
    const dimensionsMap = { service: 'ppsf', stage: this.#stage };
    return new Metric({ namespace: METRIC_NAMESPACE, metricName, dimensionsMap, statistic, period: HOUR });
  }

  #gauge(name: (typeof GAUGES)[number]): Metric {
    return this.#metric(name, 'Maximum');
  }

  #alarm(name: string, meaning: string, props: Pick<AlarmProps, 'metric'> & Partial<AlarmProps>): IAlarm {
    const alarmName = `ppsf-${this.#stage}-${name}`;
    const alarm = new Alarm(this, name, {
      alarmName,
      alarmDescription: `${meaning}. See ${name} in docs/runbook.md.`,
      threshold: 1,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
      ...props,
    });
    alarm.addAlarmAction(new SnsAction(this.topic));
    // The dashboard takes it by name, because moto cannot resolve an alarm's attributes.
    return Alarm.fromAlarmName(this, `${name}ByName`, alarmName);
  }
}
