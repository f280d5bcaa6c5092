import { timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { BlockList, isIP } from "node:net";
import DataLoader from "dataloader";
import { ObligoError, inQuotes } from "../common/errors.ts";
import { hasAnyKey, hashKey, holderOfKey } from "../services/access/keys.ts";
import type { Actor, Runtime } from "../services/context.ts";
import { RateLimiter } from "./rate-limiter.ts";
import type { Settings } from "./settings.ts";

const LOCAL: Actor = { name: "local", role: "ADMINISTRATOR" };
const FIRST_ADMINISTRATOR: Actor = { name: "OBLIGO_ADMIN_KEY", role: "ADMINISTRATOR" };

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

function isLoopback(host: string): boolean {
  const address = host.replace(/^\[(.*)\]$/, "$1");
  const family = isIP(address);
  return family === 0 ? address === "localhost" : LOOPBACK.check(address, family === 4 ? "ipv4" : "ipv6");
}

/** Decides who may come in, for HTTP and WebSocket alike. */
export class Gate {
  readonly rateLimiter: RateLimiter;
  /** Never goes back to false: a server that has needed keys does not open up because the database changed. */
  private locked: boolean;

  /** The requests of one turn of the event loop share one query, which begins after they have all arrived. */
  private readonly anyKey = new DataLoader<"any", boolean>(
    async (askers) => new Array<boolean>(askers.length).fill(await hasAnyKey(this.runtime.database)),
    { cache: false, batchScheduleFn: setImmediate },
  );

  private constructor(
    private readonly runtime: Runtime,
    private readonly settings: Settings,
  ) {
    this.locked = settings.adminKey !== undefined;
    this.rateLimiter = new RateLimiter(runtime.limits);
  }

  static async open(runtime: Runtime, settings: Settings): Promise<Gate> {
    const gate = new Gate(runtime, settings);
    if (isLoopback(settings.host) || (await gate.needsKeys())) return gate;
    throw new Error(
      `HOST is ${settings.host}, but without API keys only this machine may be served. ` +
        "Set OBLIGO_ADMIN_KEY, or make a key with `obligo key create`.",
    );
  }

  /** Without keys, any web page that the user opens could reach the server, directly or by rebinding its own name. */
  async checkSource({ host = "", origin }: IncomingHttpHeaders): Promise<void> {
    const ownHost = isLoopback(URL.parse(`http://${host}`)?.hostname ?? "");
    const ownOrigin =
      origin === undefined || origin === `http://${host}` || this.settings.allowedOrigins.includes(origin);
    if ((ownHost && ownOrigin) || (await this.needsKeys())) return;
    throw new ObligoError(
      "FORBIDDEN",
      ownHost
        ? `The Origin ${inQuotes(origin ?? "")} is not allowed. Add it to OBLIGO_ALLOWED_ORIGINS.`
        : `The Host ${inQuotes(host)} is not allowed on a server without API keys. Use localhost, or set up a key.`,
      ownHost ? { reason: "ORIGIN_NOT_ALLOWED", values: { origin } } : { reason: "HOST_NOT_ALLOWED", values: { host } },
    );
  }

  /** `authorization` is the header's value: "Bearer <key>". */
  async identify(authorization: unknown): Promise<Actor> {
    if (!(await this.needsKeys())) return LOCAL;
    const secret = typeof authorization === "string" ? /^Bearer +(\S+)$/i.exec(authorization)?.[1] : undefined;
    if (secret === undefined) {
      throw new ObligoError("UNAUTHENTICATED", "This server needs an API key. Send `Authorization: Bearer <key>`.", {
        reason: "KEY_NEEDED",
      });
    }
    const actor = this.isAdminKey(secret) ? FIRST_ADMINISTRATOR : await holderOfKey(this.runtime.database, secret);
    if (actor) return actor;
    throw new ObligoError("UNAUTHENTICATED", "The API key is unknown or revoked. Ask an administrator for a new one.", {
      reason: "KEY_UNKNOWN",
    });
  }

  private async needsKeys(): Promise<boolean> {
    if (!this.locked && (await this.anyKey.load("any"))) this.locked = true;
    return this.locked;
  }

  private isAdminKey(secret: string): boolean {
    const { adminKey } = this.settings;
    return adminKey !== undefined && timingSafeEqual(Buffer.from(hashKey(secret)), Buffer.from(hashKey(adminKey)));
  }
}
