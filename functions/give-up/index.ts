import { giveUpRequest, giveUpStage } from "../../shared/jobs/give-up.ts";
import { METRICS } from "../../shared/jobs/limits.ts";
import { queueHandler } from "../queue.ts";
import { countOne, logger } from "../runtime.ts";

export const handler = queueHandler(async (cloud, delivery, queueArn) => {
  logger.error("A message is given up", { messageId: delivery.messageId, queueArn });
  countOne(METRICS.givenUp);
  await (queueArn === cloud.config.REQUEST_DEAD_LETTERS_ARN ? giveUpRequest : giveUpStage)(cloud, delivery);
});
