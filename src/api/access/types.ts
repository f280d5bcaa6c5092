import { Float, ID, ObjectType } from "type-graphql";
import type { Role } from "../../services/context.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { DateTimeScalar } from "../common/scalars.ts";

export const RoleEnum = enumOf<Role>("Role", "What a key may do. Each role includes those before it.", {
  READER: "Queries and subscriptions: reads, prices and measures risk.",
  ANALYST: "Mutations too: stores, deletes and starts sweeps.",
  ADMINISTRATOR: "Keys and the record of changes too.",
});

@ObjectType({ description: "The caller." })
export class Viewer {
  @Has(() => String, "The name of its key, or `local` on a server without keys.")
  name!: string;

  @Has(() => RoleEnum, "What it may do.")
  role!: Role;
}

@ObjectType({ description: "An API key, without its secret." })
export class ApiKey {
  @Has(() => ID, "What the record of changes calls its holder.")
  name!: string;

  @Has(() => RoleEnum, "What it may do.")
  role!: Role;

  @Has(() => DateTimeScalar, "When it was made.")
  createdAt!: Date;

  @Has(() => String, "Who made it.")
  createdBy!: string;

  @MayHave(() => DateTimeScalar, "When it was revoked, if it was.")
  revokedAt?: Date;
}

@ObjectType({ description: "A key that has just been made." })
export class NewApiKey {
  @Has(() => ApiKey, "The key as it will be listed.")
  key!: ApiKey;

  @Has(() => String, "Send it as `Authorization: Bearer <secret>`. Only its hash is stored, so it is shown this once.")
  secret!: string;
}

@ObjectType({ description: "One change to stored data." })
export class Change {
  @Has(() => ID, "Rises with time.")
  id!: number;

  @Has(() => DateTimeScalar, "When it was made.")
  at!: Date;

  @Has(() => String, "Who made it: the name of a key, `local`, or `shell:` and a user name.")
  actor!: string;

  @Has(() => String, "The mutation or command.")
  action!: string;

  @Has(() => String, "What it changed.")
  subject!: string;
}

@ObjectType({ description: "One of the server's limits." })
class Limit {
  @Has(() => String, "The environment variable that sets it.")
  setting!: string;

  @Has(() => Float, "Its value on this server.")
  value!: number;
}

@ObjectType({ description: "This server." })
export class ServerInfo {
  @Has(() => String, "Of the program.")
  version!: string;

  @Has(() => [Limit], "A request beyond one of these gets LIMIT_EXCEEDED.")
  limits!: Limit[];
}
