import { CfnOutput } from 'aws-cdk-lib';
import { Construct } from 'constructs';
import { parseSettings, type SettingsInput } from '../shared/settings.ts';
import { Api } from './api.ts';
import { Derivations } from './derivations.ts';
import { DropFlow } from './drop-flow.ts';
import type { Outputs } from './outputs.ts';
import { addPage } from './page.ts';
import { PublicationFlow } from './publication-flow.ts';
import { Storage } from './storage.ts';
import { VariablesFlow } from './variables-flow.ts';

export interface PpsfProps {
  /** As under `context.ppsf` in cdk.json. */
  settings?: SettingsInput;
}

/** The whole index service. Put one in a stack. */
export class Ppsf extends Construct {
  constructor(scope: Construct, id: string, props: PpsfProps = {}) {
    super(scope, id);
    const foundation = { settings: parseSettings(props.settings), storage: new Storage(this, 'Storage') };
    const derivations = new Derivations(this, 'Derivations', foundation);
    const drops = new DropFlow(this, 'Drops', foundation, derivations);
    const publication = new PublicationFlow(this, 'Publication', foundation, derivations);
    const variables = new VariablesFlow(this, 'Variables', foundation, derivations);
    const api = new Api(this, 'Api', foundation);
    addPage(this, api.restApi, foundation);

    const outputs: Outputs = {
      ApiUrl: api.restApi.url,
      PartnerPlanId: api.partnerPlan.usagePlanId,
      UnthrottledPlanId: api.unthrottledPlan.usagePlanId,
      BucketName: foundation.storage.bucket.bucketName,
      TableName: foundation.storage.table.tableName,
      DropMachineArn: drops.machine.stateMachineArn,
      PublicationMachineArn: publication.machine.stateMachineArn,
      VariablesMachineArn: variables.machine.stateMachineArn,
    };
    for (const [name, value] of Object.entries(outputs)) new CfnOutput(this, name, { value }).overrideLogicalId(name);
  }
}
