import { GraphQLJSONObject } from "graphql-scalars";
import {
  defaultFieldResolver,
  GraphQLList,
  GraphQLNonNull,
  type GraphQLFieldMap,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
} from "graphql";
import { ObjectType } from "type-graphql";
import { gravestFirst, textsOf, type Notice, type Severity } from "../../common/notices.ts";
import type { Context } from "../../services/context.ts";
import { enumOf, Has, MayHave } from "./decorators.ts";

const SeverityEnum = enumOf<Severity>("Severity", "How much a notice matters.", {
  SERIOUS: "A figure may be materially wrong for its purpose.",
  CAUTION: "Something was assumed, repaired or left unused.",
  INFO: "Says what was done, and needs no action.",
});

@ObjectType("Notice", { description: "A warning in parts. A refusal has the same parts in its `extensions`." })
export class NoticeType implements Notice {
  @Has(() => String, "A stable name for this kind of notice, such as DEFAULT_RECOVERY.")
  reason!: string;

  @Has(() => SeverityEnum, "How much it matters.")
  severity!: Severity;

  @Has(() => String, "The text, as in `warnings`.")
  message!: string;

  @MayHave(() => String, "The input that it is about, such as `model.recovery`.")
  path?: string;

  @MayHave(() => GraphQLJSONObject, "The figures and names that the text quotes.")
  values?: Notice["values"];
}

/** A `warnings` field resolves to `Notice`s. This serves their texts there, and their parts as `notices` beside it. */
export function addNotices(fields: GraphQLFieldMap<unknown, Context>, noticeType: GraphQLObjectType): void {
  const { warnings } = fields;
  if (!warnings) return;
  const read = warnings.resolve ?? defaultFieldResolver;
  const shownAs =
    (show: (notices: Notice[]) => unknown): GraphQLFieldResolver<unknown, Context> =>
    async (source, args, context, info) =>
      show((await read(source, args, context, { ...info, fieldName: warnings.name })) as Notice[]);
  fields.warnings = { ...warnings, resolve: shownAs(textsOf) };
  fields.notices = {
    ...warnings,
    name: "notices",
    description: "`warnings` in parts, the gravest first.",
    type: new GraphQLNonNull(new GraphQLList(new GraphQLNonNull(noticeType))),
    resolve: shownAs(gravestFirst),
  };
}
