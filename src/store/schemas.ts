// The Postgres schema that holds Obligo's tables, and advice for a role that may not use it.
import pg from "pg";

type Client = pg.Pool | pg.PoolClient;

const NO_PRIVILEGE = "42501";
const TABLE_EXISTS = "42P07";

export const USE_OWN_SCHEMA = "Give Obligo a database of its own, or a schema: add ?schema=obligo to DATABASE_URL.";

/** The session's role, database and schema, quoted for SQL. The schema is null if none on the search path exists. */
async function sessionNames(client: Client) {
  const { rows } = await client.query<{ role: string; database: string; schema: string | null }>(
    `SELECT quote_ident(current_user) AS role, quote_ident(current_database()) AS database,
            quote_ident(current_schema()) AS schema`,
  );
  return rows[0];
}

export async function currentSchema(client: Client): Promise<string | null> {
  return (await client.query<{ name: string | null }>("SELECT current_schema() AS name")).rows[0].name;
}

/** The columns of a table, or none if it does not exist. */
export async function columnsOf(client: Client, schema: string | null, table: string): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `SELECT attname AS name FROM pg_attribute
     JOIN pg_class ON pg_class.oid = attrelid JOIN pg_namespace space ON space.oid = relnamespace
     WHERE nspname = $1 AND relname = $2 AND attnum > 0`,
    [schema, table],
  );
  return rows.map(({ name }) => name);
}

/** Creates the schema if it is missing. CREATE SCHEMA IF NOT EXISTS would need the right to create it in any case. */
export async function ensureSchema(client: Client, name: string): Promise<void> {
  const { rows } = await client.query<{ schema: string; usable: boolean | null; mayCreate: boolean }>(
    `SELECT quote_ident($1) AS schema, has_database_privilege(current_database(), 'CREATE') AS "mayCreate",
       (SELECT has_schema_privilege(oid, 'USAGE') FROM pg_namespace WHERE nspname = $1) AS usable`,
    [name],
  );
  const [{ schema, usable, mayCreate }] = rows;
  if (usable) return;
  if (usable === null && mayCreate) return void (await client.query(`CREATE SCHEMA ${schema}`));
  const { role, database } = await sessionNames(client);
  throw new Error(
    usable === false
      ? `The role ${role} may not use the schema ${schema}. As its owner, run GRANT USAGE, CREATE ON SCHEMA ${schema} TO ${role}.`
      : `Obligo needs the schema ${schema}, which the role ${role} may not create. As the database's owner, run ` +
          `CREATE SCHEMA ${schema} AUTHORIZATION ${role}, or GRANT CREATE ON DATABASE ${database} TO ${role}.`,
  );
}

/** Adds what to do to a failure to create or change tables, in `schema` or else in the session's own. */
export async function withAdvice(pool: pg.Pool, error: unknown, schema?: string): Promise<unknown> {
  if (!(error instanceof pg.DatabaseError)) return error;
  if (error.code === TABLE_EXISTS) return new Error(`${error.message}. ${USE_OWN_SCHEMA}`, { cause: error });
  if (error.code !== NO_PRIVILEGE) return error;
  const names = await sessionNames(pool);
  const advice = error.message.includes("schema")
    ? `As the schema's owner, run GRANT USAGE, CREATE ON SCHEMA ${schema ?? names.schema} TO ${names.role}.`
    : `Connect as the role that owns Obligo's tables, or make ${names.role} their owner.`;
  return new Error(`${error.message}. Obligo creates and upgrades its own tables. ${advice}`, { cause: error });
}
