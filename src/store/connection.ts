// Connections that behave the same whatever the server's, the database's and the role's own settings are.
import pg from "pg";
import type { Logger } from "pino";

const CONNECTIONS = 16;
export const CONNECT_TIMEOUT_MS = 10_000;

export function createPool(url: string, log?: Logger): pg.Pool {
  const schema = requestedSchema(url);
  const pool = new pg.Pool({
    connectionString: withSslModesOfPsql(url),
    max: CONNECTIONS,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    application_name: "obligo",
    keepAlive: true,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, though its type does not say so.
    onConnect: (client) => prepareSession(client, schema),
  });
  // Without listeners, a Postgres restart would end the process. A query in flight gets its own error.
  pool.on("error", (error) => log?.warn({ reason: error.message }, "A database connection was lost."));
  pool.on("connect", (client) => client.on("error", () => undefined));
  return pool;
}

/** `URL` cannot parse the address of a Unix socket, which has no host. */
const parametersOf = (url: string) => new URLSearchParams(/\?(.*)/.exec(url)?.[1]);

export const requestedSchema = (url: string) => parametersOf(url).get("schema") || undefined;

/** node-postgres would take each of these modes for verify-full. */
function withSslModesOfPsql(url: string): string {
  const parameters = parametersOf(url);
  const mode = parameters.get("sslmode") ?? (parameters.has("ssl") ? undefined : process.env.PGSSLMODE);
  const differs = mode === "require" || mode === "prefer" || (mode === "verify-ca" && parameters.has("sslrootcert"));
  if (!differs || parameters.has("uselibpqcompat")) return url;
  return `${url}${url.includes("?") ? "&" : "?"}sslmode=${mode}&uselibpqcompat=true`;
}

/** Prisma's adapter reads timestamps as UTC and dates as ISO. A pooler keeps these settings for each of its clients. */
const SET_FORMATS = "SET TimeZone = 'UTC'; SET DateStyle = 'ISO, MDY'; SET standard_conforming_strings = on";

/** Unless one is requested, the schema is the one on the search path that has Obligo's tables, or else the first. */
const UNSUITABLE_SETTINGS = `
  WITH chosen AS (
    SELECT coalesce($1, (
      SELECT nspname FROM pg_class JOIN pg_namespace space ON space.oid = relnamespace
      WHERE pg_class.oid = to_regclass('version_counter') AND has_table_privilege(pg_class.oid, 'INSERT')
    )) AS schema)
  SELECT name, value, pg_backend_pid() AS pid, quote_ident(session_user) AS role FROM chosen, LATERAL (VALUES
    ('search_path', quote_ident(schema), schema IS NULL OR schema = current_schema()),
    ('extra_float_digits', '1', current_setting('extra_float_digits')::int > 0),
    ('bytea_output', 'hex', current_setting('bytea_output') = 'hex'),
    ('default_transaction_isolation', 'read committed', current_setting('default_transaction_isolation') = 'read committed')
  ) AS setting (name, value, suits) WHERE suits IS NOT TRUE`;

async function prepareSession(client: pg.ClientBase, schema: string | undefined): Promise<void> {
  client.on("error", () => undefined);
  await client.query(SET_FORMATS);
  const { rows } = await client.query<{ name: string; value: string; pid: number; role: string }>(UNSUITABLE_SETTINGS, [
    schema,
  ]);
  for (const { name, value, pid, role } of rows) {
    // A pooler announces a process id of its own. It may run the next statement in another session.
    if (pid !== (client as { processID?: number }).processID) {
      const command = `ALTER ROLE ${role} SET ${name} = ${name === "search_path" ? value : pg.escapeLiteral(value)}`;
      const also = name === "search_path" ? `Create the schema ${value} if it is missing, run` : "Run";
      throw new Error(
        `Behind a pooler such as PgBouncer, Obligo cannot set ${name} itself. ${also} ${command}, and restart the pooler.`,
      );
    }
    await client.query("SELECT set_config($1, $2, false)", [name, value]);
  }
}

const ADVICE: [symptom: RegExp, advice: string][] = [
  [
    /self.signed certificate|unable to (verify|get).*certificate/,
    "Name the certificate's issuer with ?sslrootcert=FILE, or use ?sslmode=require, which encrypts without checking it.",
  ],
  [/does not support SSL/, "Switch TLS on in the server, or use ?sslmode=disable."],
  [/no pg_hba.conf entry.*(no encryption|SSL off)/, "If the server takes only TLS, add ?sslmode=require."],
  [/transaction blocks not allowed/, "Set PgBouncer's pool_mode to transaction or session."],
];

/** Why the database could not be opened, and what to do where that is known. */
export function explainFailure(error: unknown): string {
  const reason = error instanceof Error ? error.message || error.name : String(error);
  const advice = ADVICE.find(([symptom]) => symptom.test(reason))?.[1];
  return advice ? `${reason}. ${advice}` : reason;
}
