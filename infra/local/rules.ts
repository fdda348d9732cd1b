import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { Cron } from 'croner';
import { jsonReply, type Service } from './aws-call.ts';
import { LOCAL_ACCOUNT, LOCAL_REGION } from './environment.ts';
import type { Executions } from './executions.ts';
import type { LocalLambda } from './lambda.ts';
import type { Template } from './template.ts';

interface RuleProperties {
  EventPattern?: object;
  ScheduleExpression?: string;
  Targets: { Arn: string }[];
}

function matchesValue(wanted: unknown, value: unknown): boolean {
  if (typeof wanted !== 'object' || wanted === null) return wanted === value;
  if ('prefix' in wanted) return typeof value === 'string' && value.startsWith(String(wanted.prefix));
  throw new Error(`The local stack cannot match the event pattern ${JSON.stringify(wanted)}`);
}

function matches(pattern: object, event: unknown): boolean {
  return Object.entries(pattern).every(([field, wanted]: [string, object]) => {
    const value = (event as Record<string, unknown> | undefined)?.[field];
    return Array.isArray(wanted) ? wanted.some((one) => matchesValue(one, value)) : matches(wanted, value);
  });
}

/** An event as EventBridge delivers it. */
export function eventOf(source: string, detailType: string, detail: unknown, time = new Date()): object {
  const origin = { source, account: LOCAL_ACCOUNT, region: LOCAL_REGION, resources: [] };
  return { version: '0', id: randomUUID(), 'detail-type': detailType, ...origin, time: time.toISOString(), detail };
}

/** EventBridge: starts the targets of the template's rules, on their events and their schedules. */
export class Rules {
  readonly schedules: Cron[];
  readonly #rules: RuleProperties[];
  readonly #executions: Executions;
  readonly #lambdas: LocalLambda[];
  readonly #log: string;

  /** The events that the stack puts are added to the file `log`, a line each. */
  constructor(template: Template, executions: Executions, lambdas: LocalLambda[], log: string) {
    this.#rules = template.resources<RuleProperties>('AWS::Events::Rule').map(({ properties }) => properties);
    this.#executions = executions;
    this.#lambdas = lambdas;
    this.#log = log;
    this.schedules = this.#rules.flatMap((rule) => {
      // EventBridge's cron ends with a year, and writes "any day" as a question mark.
      const fields = /^cron\((.*) \S+\)$/.exec(rule.ScheduleExpression ?? '')?.[1].replaceAll('?', '*');
      if (rule.ScheduleExpression && !fields) throw new Error(`The local stack cannot run ${rule.ScheduleExpression}`);
      return fields ? new Cron(fields, { timezone: 'UTC' }, () => this.fireSchedule(new Date(), [rule])) : [];
    });
  }

  deliver(event: object): void {
    for (const rule of this.#rules)
      if (rule.EventPattern && matches(rule.EventPattern, event)) this.#start(rule, event);
  }

  fireSchedule(time: Date, rules = this.#rules): void {
    for (const rule of rules)
      if (rule.ScheduleExpression) this.#start(rule, eventOf('aws.events', 'Scheduled Event', {}, time));
  }

  close(): void {
    for (const schedule of this.schedules) schedule.stop();
  }

  /** Answers PutEvents. */
  readonly service: Service = ({ body }) => {
    const { Entries } = JSON.parse(String(body)) as { Entries: Record<'Source' | 'DetailType' | 'Detail', string>[] };
    for (const { Source, DetailType, Detail } of Entries) {
      const event = eventOf(Source, DetailType, JSON.parse(Detail));
      appendFileSync(this.#log, `${JSON.stringify(event)}\n`);
      this.deliver(event);
    }
    return Promise.resolve(jsonReply({ FailedEntryCount: 0, Entries: Entries.map(() => ({})) }));
  };

  #start({ Targets }: RuleProperties, event: object): void {
    for (const { Arn } of Targets) {
      const lambda = this.#lambdas.find(({ resource }) => resource.arn === Arn);
      // As on AWS, nobody waits for a Lambda that a rule invokes. It logs its own failure.
      if (lambda) lambda.invoke(event).catch(() => undefined);
      else this.#executions.start(Arn, JSON.stringify(event));
    }
  }
}
