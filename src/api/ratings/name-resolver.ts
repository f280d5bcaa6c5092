// Results refer to obligors by id. These fields put the stored name beside it.
import DataLoader from "dataloader";
import { Ctx, FieldResolver, Resolver, Root } from "type-graphql";
import { perRequest, type Context } from "../../services/context.ts";
import { obligorNames } from "../../services/ratings/obligors.ts";
import { GuaranteeValueType } from "../committee/guarantee-resolver.ts";
import { NameEstimateType } from "../common/estimate.ts";
import { LargeExposureType } from "../regulatory/types.ts";
import { NetworkNodeType } from "../risk/analysis-types.ts";

// No cache, since a mutation may rename an obligor between two fields of one request.
const names = perRequest(
  (context) => new DataLoader((ids: readonly string[]) => obligorNames(context, ids), { cache: false }),
);

@Resolver(() => NameEstimateType)
export class NameEstimateResolver {
  @FieldResolver(() => String, { nullable: true, description: "If `name` is a stored obligor's id, that one's name." })
  obligorName(@Ctx() context: Context, @Root() { name }: { name: string }) {
    return names(context).load(name);
  }
}

@Resolver(() => NetworkNodeType)
export class NetworkNodeResolver {
  @FieldResolver(() => String, { nullable: true, description: "The obligor's stored name." })
  name(@Ctx() context: Context, @Root() { id }: { id: string }) {
    return names(context).load(id);
  }
}

@Resolver(() => GuaranteeValueType)
export class GuaranteeNameResolver {
  @FieldResolver(() => String, { nullable: true, description: "The debtor's stored name." })
  debtorName(@Ctx() context: Context, @Root() { debtor }: { debtor: string }) {
    return names(context).load(debtor);
  }

  @FieldResolver(() => String, { nullable: true, description: "The guarantor's stored name." })
  guarantorName(@Ctx() context: Context, @Root() { guarantor }: { guarantor: string }) {
    return names(context).load(guarantor);
  }
}

@Resolver(() => LargeExposureType)
export class LargeExposureNameResolver {
  @FieldResolver(() => String, { nullable: true, description: "The obligor's stored name. Null for a group." })
  obligorName(@Ctx() context: Context, @Root() { name, isGroup }: { name: string; isGroup: boolean }) {
    return isGroup ? null : names(context).load(name);
  }
}
