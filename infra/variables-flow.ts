import { Duration } from 'aws-cdk-lib';
import { JsonPath, type StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import type { Derivations } from './derivations.ts';
import type { Foundation } from './foundation.ts';
import { createStateMachine } from './state-machine.ts';
import { step } from './steps.ts';
import { startOnUpload } from './triggers.ts';

/** From a variable list under variables/ to its values for every MSA. */
export class VariablesFlow extends Construct {
  readonly machine: StateMachine;

  constructor(scope: Construct, id: string, foundation: Foundation, derivations: Derivations) {
    super(scope, id);
    const adopt = step(this, 'Adopt', derivations.indicators, { payload: { list: JsonPath.entirePayload } });
    // Five tries of 15 minutes, and the waits of a throttled Lambda.
    this.machine = createStateMachine(this, adopt, Duration.hours(3));
    startOnUpload(this, this.machine, foundation, 'variables');
  }
}
