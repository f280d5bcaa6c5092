import { FieldResolver, ID, Resolver, Root } from "type-graphql";
import type { GuarantyAnalysis } from "../../services/pricing/guaranty.ts";
import { MayTake } from "../common/decorators.ts";
import { DefaultLawType, GuarantyType } from "./types.ts";

const MayTakeNames = () =>
  MayTake("names", () => [ID], "The law of these alone, such as one guarantee's parties. All guarantees still act.");

@Resolver(() => GuarantyType)
export class GuarantyResolver {
  @FieldResolver(() => DefaultLawType, { description: "With `guaranteeEffect`." })
  guaranteed(@Root() guaranty: GuarantyAnalysis, @MayTakeNames() names?: string[]) {
    return guaranty.guaranteed(names);
  }

  @FieldResolver(() => DefaultLawType, { description: "Without it." })
  unguaranteed(@Root() guaranty: GuarantyAnalysis, @MayTakeNames() names?: string[]) {
    return guaranty.unguaranteed(names);
  }
}
