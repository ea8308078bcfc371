import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { connect } from "../../shared/jobs/cloud.ts";
import { readInput } from "../../shared/jobs/input.ts";

// On AWS a bucket is part of the host's name, which the embedded stack's path-style calls never show.
it("sends calls that overlap each to its own bucket and key", async () => {
  const cloud = connect({ RESULT_BUCKET: "results", MAX_MODEL_BYTES: 1000 }, {});
  // Nothing is sent: each request is answered with its own address.
  for (const client of [cloud.s3, cloud.results.s3]) {
    client.config.requestHandler.handle = async ({ hostname, path }) => ({
      response: { statusCode: 200, headers: {}, body: Readable.from([Buffer.from(hostname + path)]) },
    });
  }
  const places = Array.from({ length: 40 }, (_, k) => ({ bucket: k % 2 ? `bucket-${k}` : "results", key: `key-${k}` }));
  const read = async (place) => {
    const { bytes } = await (place.bucket === "results"
      ? cloud.results.get(place.key)
      : readInput(cloud, place, { gigabytes: 2 }));
    return Buffer.from(bytes).toString();
  };
  const expected = places.map(({ bucket, key }) => `${bucket}.s3.us-east-1.amazonaws.com/${key}`);
  expect(await Promise.all(places.map(read))).toEqual(expected);
  expect((await cloud.results.link("a")).url).toMatch(/^https:\/\/results\.s3\..*X-Amz-Signature=/);
  expect(await Promise.all(places.map(read))).toEqual(expected);
});
