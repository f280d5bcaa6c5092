import { Args, ArgsType, Ctx, Extensions, ID, Mutation, Query, Resolver } from "type-graphql";
import { LIMITS, type LimitName } from "../../compute/limits.ts";
import { listChanges, type ChangeFilter } from "../../services/access/changes.ts";
import { createKey, listKeys, revokeKey } from "../../services/access/keys.ts";
import type { Context, Role } from "../../services/context.ts";
import { PROGRAM_VERSION } from "../../store/package-files.ts";
import { connectionOf, PageArgs, pageRequest } from "../common/connection.ts";
import { MayHave, Takes } from "../common/decorators.ts";
import { ApiKey, Change, NewApiKey, RoleEnum, ServerInfo, Viewer } from "./types.ts";

const ApiKeyConnection = connectionOf("ApiKey", ApiKey);
const ChangeConnection = connectionOf("Change", Change);

const AdministratorsOnly = () => Extensions({ role: "ADMINISTRATOR" satisfies Role });

@ArgsType()
class ChangeListArgs extends PageArgs implements ChangeFilter {
  @MayHave(() => String, "Only this actor's.")
  actor?: string;

  @MayHave(() => String, "Only those of this mutation.")
  action?: string;

  @MayHave(() => String, "Text in the subject, in any case.")
  search?: string;
}

@Resolver()
export class AccessResolver {
  @Query(() => Viewer, { description: "Who the server takes the caller to be." })
  viewer(@Ctx() context: Context): Viewer {
    return context.actor;
  }

  @Query(() => ServerInfo, { description: "The server's version and limits." })
  server(@Ctx() context: Context): ServerInfo {
    const names = Object.keys(LIMITS) as LimitName[];
    const limits = names.map((name) => ({ setting: LIMITS[name].setting, value: context.limits[name] }));
    return { version: PROGRAM_VERSION, limits };
  }

  @AdministratorsOnly()
  @Query(() => ApiKeyConnection, { description: "Stored keys by name, revoked ones included. For administrators." })
  apiKeys(@Ctx() context: Context, @Args(() => PageArgs) args: PageArgs) {
    return listKeys(context, pageRequest(args, context.limits));
  }

  @AdministratorsOnly()
  @Query(() => ChangeConnection, { description: "Who changed what and when, newest first. For administrators." })
  changes(@Ctx() context: Context, @Args(() => ChangeListArgs) args: ChangeListArgs) {
    return listChanges(context, args, pageRequest(args, context.limits));
  }

  @AdministratorsOnly()
  @Mutation(() => NewApiKey, { description: "From the first key on, every request needs one. For administrators." })
  createApiKey(
    @Ctx() context: Context,
    @Takes("name", () => ID, "Whose it is. A name is used once.") name: string,
    @Takes("role", () => RoleEnum, "What it may do.") role: Role,
  ) {
    return createKey(context, name, role);
  }

  @AdministratorsOnly()
  @Mutation(() => ApiKey, { description: "Takes effect at once, on open subscriptions too. For administrators." })
  revokeApiKey(@Ctx() context: Context, @Takes("name", () => ID, "The key's name.") name: string) {
    return revokeKey(context, name);
  }
}
