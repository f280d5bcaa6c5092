// From a request's bytes to its query and variables. A large body is never parsed on the event loop.
import express, { type Request, type RequestHandler } from "express";
import { WORK_PER } from "../common/work.ts";
import type { Limits } from "../compute/limits.ts";
import { threadTask } from "../compute/task.ts";
import type { Computing } from "../services/context.ts";
import { malformed, readBody } from "./long-variables.ts";

const READ_BODY = threadTask("server/long-variables", readBody);
/** At worst, about 30 ms. */
const MOST_BYTES_ON_EVENT_LOOP = 500_000;
const JSON_IN_UTF8 = /^application\/json\s*(;\s*charset=utf-8)?$/i;

/** Leaves the body as text, or if it is large and plain, as bytes that a thread can read without a copy. */
export function receiveBody({ requestBytes }: Limits): RequestHandler {
  const asText = express.text({ type: "application/json", limit: requestBytes });
  return async (request, response, next) => {
    const { "content-length": length, "content-type": type = "", "content-encoding": encoding } = request.headers;
    const isLarge = Number(length) > MOST_BYTES_ON_EVENT_LOOP && Number(length) <= requestBytes;
    if (!isLarge || encoding !== undefined || !JSON_IN_UTF8.test(type)) return asText(request, response, next);
    request.body = await receiveBytes(request, Number(length));
    next();
  };
}

async function receiveBytes(request: Request, length: number): Promise<SharedArrayBuffer> {
  const bytes = Buffer.from(new SharedArrayBuffer(length));
  let filled = 0;
  try {
    for await (const chunk of request as AsyncIterable<Buffer>) filled += chunk.copy(bytes, filled);
  } catch {
    throw malformed();
  }
  return bytes.buffer;
}

/** Apollo takes a missing body for a fault of the server, so that is an empty one. */
export async function bodyOf({ compute, limits }: Computing, request: Request) {
  const json = (request.body ?? "") as string | SharedArrayBuffer;
  const size = typeof json === "string" ? json.length : json.byteLength;
  if (size <= MOST_BYTES_ON_EVENT_LOOP) return readBody({ json, limits });
  return compute.charge(WORK_PER.requestByte * size, `a request of ${size} bytes`).plan(READ_BODY, { json, limits });
}
