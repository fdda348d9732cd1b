import { Duration } from 'aws-cdk-lib';
import { EndpointType, IdentitySource, LambdaIntegration, RestApi, TokenAuthorizer } from 'aws-cdk-lib/aws-apigateway';
import { Construct } from 'constructs';
import { ROUTES } from '../shared/api/routes.ts';
import { acknowledge } from './acknowledge.ts';
import { type Foundation, PpsfFunction } from './function.ts';

/** The partners' REST API. Its roles can only read. */
export class Api extends Construct {
  readonly restApi: RestApi;

  constructor(scope: Construct, id: string, foundation: Foundation) {
    super(scope, id);
    const reader = new PpsfFunction(this, 'ApiFunction', {
      ...foundation,
      name: 'api',
      memoryMb: 1024,
      // API Gateway gives up at 29 s.
      timeout: Duration.seconds(25),
      access: { readsItems: ['series', 'values', 'vintages'] },
    });
    const keyChecker = new PpsfFunction(this, 'AuthorizerFunction', {
      ...foundation,
      name: 'authorizer',
      memoryMb: 512,
      timeout: Duration.seconds(10),
      access: { readsItems: ['partners'] },
    });

    this.restApi = new RestApi(this, 'Rest', {
      restApiName: `ppsf-${foundation.settings.stage}`,
      endpointTypes: [EndpointType.REGIONAL],
      cloudWatchRole: false,
      deployOptions: { stageName: foundation.settings.stage },
    });
    const authorizer = new TokenAuthorizer(this, 'Authorizer', {
      handler: keyChecker.function,
      identitySource: IdentitySource.header('x-api-key'),
      resultsCacheTtl: Duration.minutes(1),
    });
    const integration = new LambdaIntegration(reader.function, { allowTestInvoke: false });
    for (const path of ROUTES) this.restApi.root.resourceForPath(path).addMethod('GET', integration, { authorizer });

    const noAccountRole = 'API Gateway logs through one role for a whole account, which this stack must not take over.';
    acknowledge(this.restApi, {
      APIG1: `${noAccountRole} The Lambda logs each request.`,
      APIG6: `${noAccountRole} Execution logs could also hold part of a key.`,
      APIG2: 'The Lambda validates each request against its schemas, and can name the fault.',
      APIG3: 'The API is read-only and needs a key. A web ACL would cost more than all the rest of the stack.',
      COG4: 'Partners are programs with keys, which a Lambda authorizer checks. There are no user accounts.',
    });
  }
}
