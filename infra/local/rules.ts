import type { Executions } from './executions.ts';
import type { Template } from './template.ts';

interface RuleProperties {
  EventPattern?: object;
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

/** EventBridge: starts the targets of the template's rules. */
export class Rules {
  readonly #rules: RuleProperties[];
  readonly #executions: Executions;

  constructor(template: Template, executions: Executions) {
    this.#rules = template.resources<RuleProperties>('AWS::Events::Rule').map(({ properties }) => properties);
    this.#executions = executions;
  }

  deliver(event: object): void {
    for (const { EventPattern, Targets } of this.#rules) {
      if (!EventPattern || !matches(EventPattern, event)) continue;
      for (const { Arn } of Targets) this.#executions.start(Arn, JSON.stringify(event));
    }
  }
}
