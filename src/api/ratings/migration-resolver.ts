import { Args, Ctx, FieldResolver, Float, Query, Resolver, Root } from "type-graphql";
import type { Estimator } from "../../calibration/histories/estimate.ts";
import { rowsCsv } from "../../files/csv-export.ts";
import type { Context } from "../../services/context.ts";
import { migrationRows, migrations, migrationsBySector, type Migrations } from "../../services/ratings/migrations.ts";
import { Takes } from "../common/decorators.ts";
import {
  EstimatedTransitionType,
  EstimatorEnum,
  MigrationsType,
  SectorWindowArgs,
  TakesLevel,
  WindowArgs,
} from "./migration-types.ts";

const TakesEstimator = () => Takes("estimator", () => EstimatorEnum, "How to estimate.");

@Resolver(() => MigrationsType)
export class MigrationResolver {
  @Query(() => [[Float]], { description: "Transition matrix of the stored histories on `scale` between two dates." })
  async empiricalMatrix(
    @Ctx() context: Context,
    @Args(() => SectorWindowArgs) window: SectorWindowArgs,
    @TakesEstimator() estimator: Estimator,
  ) {
    return (await migrations(context, { ...window, estimator })).matrix;
  }

  @Query(() => MigrationsType, { description: "`empiricalMatrix` with its counts, intervals and warnings." })
  migrations(
    @Ctx() context: Context,
    @Args(() => SectorWindowArgs) window: SectorWindowArgs,
    @TakesEstimator() estimator: Estimator,
  ) {
    return migrations(context, { ...window, estimator });
  }

  @Query(() => [MigrationsType], { description: "`migrations` for each sector in which anybody was observed." })
  migrationsBySector(
    @Ctx() context: Context,
    @Args(() => WindowArgs) window: WindowArgs,
    @TakesEstimator() estimator: Estimator,
  ) {
    return migrationsBySector(context, { ...window, estimator });
  }

  @FieldResolver(() => [EstimatedTransitionType], { description: "The live rows of `matrix` as flat rows." })
  transitions(@Ctx() context: Context, @Root() estimate: Migrations, @TakesLevel() level: number) {
    return migrationRows(context, estimate, level);
  }

  @FieldResolver(() => String, { description: "`transitions` as CSV." })
  async csv(@Ctx() context: Context, @Root() estimate: Migrations, @TakesLevel() level: number) {
    const rows = await migrationRows(context, estimate, level);
    return rowsCsv(["from", "to", "probability", "lower", "upper", "count", "exposure"], rows);
  }
}
