import * as z from 'zod';

/** The stack's outputs, by which the `ppsf` command finds its parts. */
export const outputsSchema = z.object({
  ApiUrl: z.string(),
  PartnerPlanId: z.string(),
  UnthrottledPlanId: z.string(),
  BucketName: z.string(),
  TableName: z.string(),
  DropMachineArn: z.string(),
  PublicationMachineArn: z.string(),
  VariablesMachineArn: z.string(),
  AlarmTopicArn: z.string(),
  UndeliveredQueueUrl: z.string(),
});

export type Outputs = z.infer<typeof outputsSchema>;
