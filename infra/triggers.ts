// The rules that start the state machines.
import { Rule, type RuleProps, Schedule } from 'aws-cdk-lib/aws-events';
import { SfnStateMachine } from 'aws-cdk-lib/aws-events-targets';
import type { StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import type { Construct } from 'constructs';
import { PREFIXES } from '../shared/store/format.ts';
import type { Foundation } from './function.ts';

function startOn(scope: Construct, machine: StateMachine, when: RuleProps): Rule {
  return new Rule(scope, 'Rule', { ...when, targets: [new SfnStateMachine(machine)] });
}

export function startOnUpload(
  scope: Construct,
  machine: StateMachine,
  { storage }: Foundation,
  prefix: keyof typeof PREFIXES,
): Rule {
  const detail = { bucket: { name: [storage.bucket.bucketName] }, object: { key: [{ prefix: PREFIXES[prefix] }] } };
  return startOn(scope, machine, { eventPattern: { source: ['aws.s3'], detailType: ['Object Created'], detail } });
}

export function startOnWeekdays(scope: Construct, machine: StateMachine, { settings }: Foundation): Rule {
  const [hour, minute] = settings.publishAtUtc.split(':').map((part) => String(Number(part)));
  return startOn(scope, machine, { schedule: Schedule.cron({ hour, minute, weekDay: 'MON-FRI' }) });
}
