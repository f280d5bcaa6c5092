import { badInput } from "../common/errors.ts";
import { caution } from "../common/notices.ts";
import type { Network } from "../model/network.ts";
import { requireSupport, type Support } from "../model/parts.ts";
import { foldConstantStress } from "../model/scenario.ts";
import { transfersFromLatestDefault } from "../pricing/exact/support.ts";

/** An outlook filters a joint chain, whose state holds ratings and no times. */
const OUTLOOK: Support = {
  factors: "declines",
  stress: "declines",
  copula: "declines",
  recoveryRisk: "no bearing",
  links: "takes",
  sectorEffects: "takes",
  groupEffect: "declines",
  "name.clockSteps": "declines",
  "link.when": "takes",
  "link.until": "declines",
  "sectorEffect.compounds": "takes",
  "effect.rates": "takes",
  "effect.multiplier": "takes",
  "effect.addHazard": "takes",
  "effect.transfer": "takes",
  "effect.duration": "declines",
};

/** The network as an outlook takes it, or a refusal. */
export function forOutlook(given: Network): Network {
  if (given.factors.length > 0) {
    throw badInput("An outlook's model cannot have factors. Remove model.factors, and use hidden for a common cause.", {
      reason: "UNSUPPORTED_PART",
      path: "model.factors",
      values: { part: "factors" },
    });
  }
  const network = withEndlessGuarantees(foldConstantStress(given));
  const advice = given.copula ? "Use a model without it, and hidden for a common cause." : "Use a model without that.";
  requireSupport(OUTLOOK, network, "An outlook", advice);
  if (!transfersFromLatestDefault(network)) return network;
  throw badInput(
    "An outlook cannot take a transfer in a sector effect that does not compound. Use addHazard instead.",
    {
      reason: "UNSUPPORTED_PART",
      path: "model.sectorEffects",
      values: { part: "effect.transfer" },
    },
  );
}

function withEndlessGuarantees(network: Network): Network {
  if (network.links.every(({ until }) => until === undefined)) return network;
  const warning = caution(
    "In an outlook, guaranteeEffect is set off even by a default that comes after the guaranteed positions have matured.",
    { reason: "GUARANTEES_DO_NOT_EXPIRE", path: "model.guaranteeEffect" },
  );
  const links = network.links.map(({ source, target, when, effect }) => ({ source, target, when, effect }));
  return { ...network, links, warnings: [...network.warnings, warning] };
}
