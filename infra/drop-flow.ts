import { Duration, Size } from 'aws-cdk-lib';
import { type IRule, Rule } from 'aws-cdk-lib/aws-events';
import { SfnStateMachine } from 'aws-cdk-lib/aws-events-targets';
import { Choice, Condition, JsonPath, Map, Pass, type StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { PREFIXES } from '../shared/store/format.ts';
import { type Foundation, ONE_CPU_MB, PpsfFunction } from './function.ts';
import { catchInItem, createStateMachine, MAP_CONCURRENCY, step } from './steps.ts';

/** From a file under drops/ to provisional values: ingest, a fit for each MSA, and the run's verdict. */
export class DropFlow extends Construct {
  readonly machine: StateMachine;
  readonly rule: IRule;

  constructor(scope: Construct, id: string, foundation: Foundation) {
    super(scope, id);
    const ingest = new PpsfFunction(this, 'IngestFunction', {
      ...foundation,
      name: 'ingest',
      // The most that a new account allows.
      memoryMb: 3008,
      timeout: Duration.minutes(15),
      ephemeralStorage: Size.gibibytes(4),
      access: {
        readsItems: ['ledger'],
        writesItems: ['drops', 'series', 'ledger'],
        readsObjects: ['drops', 'manifests'],
        writesObjects: ['archive', 'sales', 'manifests'],
      },
    });
    const fit = new PpsfFunction(this, 'FitFunction', {
      ...foundation,
      name: 'fit',
      memoryMb: ONE_CPU_MB,
      timeout: Duration.minutes(15),
      access: {
        readsItems: ['series', 'ledger', 'values'],
        writesItems: ['series', 'values', 'vintages'],
        readsObjects: ['sales'],
      },
    });
    const finish = new PpsfFunction(this, 'FinishFunction', {
      ...foundation,
      name: 'finish',
      memoryMb: 512,
      timeout: Duration.minutes(1),
      access: { readsItems: ['series'], writesItems: ['drops'] },
    });

    const fitStep = step(this, 'Fit', fit, { resultPath: '$.state' });
    catchInItem(fitStep, '$.state.msa');
    fitStep.next(
      new Choice(this, 'More to fit?')
        .when(Condition.isPresent('$.state.resume'), fitStep)
        .otherwise(new Pass(this, 'Fitted', { outputPath: '$.state' })),
    );
    const eachMsa = new Map(this, 'Each MSA', {
      itemsPath: '$.msas',
      itemSelector: { drop: JsonPath.stringAt('$.drop'), state: JsonPath.objectAt('$$.Map.Item.Value') },
      maxConcurrency: MAP_CONCURRENCY,
      resultPath: '$.msas',
    }).itemProcessor(fitStep);
    const finishStep = step(this, 'Finish', finish, {
      payload: { input: JsonPath.executionInput, state: JsonPath.entirePayload },
    });
    const ingestStep = step(this, 'Ingest', ingest).addCatch(finishStep, { resultPath: '$.caught' });

    // The longest honest run is a backfill of 1,000 MSAs: 50 rounds of 20, at a few minutes each.
    this.machine = createStateMachine(this, ingestStep.next(eachMsa).next(finishStep), Duration.hours(12));
    this.rule = new Rule(this, 'Rule', {
      eventPattern: {
        source: ['aws.s3'],
        detailType: ['Object Created'],
        detail: {
          bucket: { name: [foundation.storage.bucket.bucketName] },
          object: { key: [{ prefix: PREFIXES.drops }] },
        },
      },
      targets: [new SfnStateMachine(this.machine)],
    });
  }
}
