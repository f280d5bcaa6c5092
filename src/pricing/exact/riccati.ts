import type { Factor } from "../../model/factors.ts";

/**
 * One factor's part of E[exp(−u∫X − v·X_t)] = exp(−B·X_0 − κθ∫B − jumps), where B′ = u − κB − σ²B²/2 and B(0) = v,
 * at v = 0 and for complex u. With h = √(κ² + 2σ²u), span = (1 − e^(−ht))/h and y = (κ − h)·span/2:
 *
 *   B = u·span/(1 + y)        ∫B = 2u/(κ + h) · (t − span·ln(1 + y)/y)        ∂B/∂v = e^(−ht)/(1 + y)²
 *
 * This form stays on the logarithm's main branch, and holds without volatility or mean reversion.
 */
export class Riccati {
  /** B. */
  loadRe = 0;
  loadIm = 0;
  /** ∂B/∂v. */
  slopeRe = 0;
  slopeIm = 0;
  /** B·X_0 + κθ∫B. */
  exponentRe = 0;
  exponentIm = 0;
  /** The derivative of the exponent in v. */
  meanRe = 0;
  meanIm = 0;

  private weightRe = 0;
  private weightIm = 0;
  private rootRe = 0;
  private rootIm = 0;
  /** 2u/(κ + h), the limit of B. */
  private limitRe = 0;
  private limitIm = 0;

  constructor(private readonly factor: Factor) {}

  /** Sets u. */
  weigh(re: number, im: number): void {
    const { meanReversion, volatility } = this.factor;
    const squareRe = meanReversion ** 2 + 2 * volatility ** 2 * re;
    const squareIm = 2 * volatility ** 2 * im;
    const larger = Math.sqrt((Math.hypot(squareRe, squareIm) + Math.abs(squareRe)) / 2);
    const smaller = larger === 0 ? 0 : Math.abs(squareIm) / (2 * larger);
    this.weightRe = re;
    this.weightIm = im;
    this.rootRe = squareRe >= 0 ? larger : smaller;
    this.rootIm = (squareRe >= 0 ? smaller : larger) * (squareIm < 0 ? -1 : 1);
    const sumRe = meanReversion + this.rootRe;
    const norm = sumRe ** 2 + this.rootIm ** 2;
    this.limitRe = norm < TINY ? 0 : (2 * (re * sumRe + im * this.rootIm)) / norm;
    this.limitIm = norm < TINY ? 0 : (2 * (im * sumRe - re * this.rootIm)) / norm;
  }

  /** Sets the public fields to their values at `time`. */
  solve(time: number): void {
    const { rootRe, rootIm, limitRe, limitIm, weightRe, weightIm } = this;
    const { initial, meanReversion, level, volatility } = this.factor;
    const shrink = Math.expm1(-rootRe * time);
    const sin = rootIm === 0 ? 0 : Math.sin((rootIm * time) / 2);
    const cos = rootIm === 0 ? 1 : Math.cos((rootIm * time) / 2);
    // 1 − e^(−ht), without cancellation.
    const goneRe = 2 * sin * sin * (1 + shrink) - shrink;
    const goneIm = 2 * sin * cos * (1 + shrink);
    const rootNorm = rootRe ** 2 + rootIm ** 2;
    const spanRe = rootNorm < TINY ? time : (goneRe * rootRe + goneIm * rootIm) / rootNorm;
    const spanIm = rootNorm < TINY ? 0 : (goneIm * rootRe - goneRe * rootIm) / rootNorm;

    const yRe = (-(volatility ** 2) / 2) * (limitRe * spanRe - limitIm * spanIm);
    const yIm = (-(volatility ** 2) / 2) * (limitRe * spanIm + limitIm * spanRe);
    const norm = (1 + yRe) ** 2 + yIm ** 2;
    const inverseRe = (1 + yRe) / norm;
    const inverseIm = -yIm / norm;
    const reachRe = spanRe * inverseRe - spanIm * inverseIm;
    const reachIm = spanRe * inverseIm + spanIm * inverseRe;
    this.loadRe = weightRe * reachRe - weightIm * reachIm;
    this.loadIm = weightRe * reachIm + weightIm * reachRe;
    const squareRe = inverseRe ** 2 - inverseIm ** 2;
    const squareIm = 2 * inverseRe * inverseIm;
    this.slopeRe = (1 - goneRe) * squareRe + goneIm * squareIm;
    this.slopeIm = (1 - goneRe) * squareIm - goneIm * squareRe;

    const yNorm = yRe ** 2 + yIm ** 2;
    let ratioRe = 1;
    let ratioIm = 0;
    if (yNorm > 1e-34) {
      const logRe = Math.log1p(2 * yRe + yNorm) / 2;
      const logIm = Math.atan2(yIm, 1 + yRe);
      ratioRe = (logRe * yRe + logIm * yIm) / yNorm;
      ratioIm = (logIm * yRe - logRe * yIm) / yNorm;
    }
    const restRe = time - (spanRe * ratioRe - spanIm * ratioIm);
    const restIm = -(spanRe * ratioIm + spanIm * ratioRe);
    const drift = meanReversion * level;
    this.exponentRe = initial * this.loadRe + drift * (limitRe * restRe - limitIm * restIm);
    this.exponentIm = initial * this.loadIm + drift * (limitRe * restIm + limitIm * restRe);
    this.meanRe = initial * this.slopeRe + drift * reachRe;
    this.meanIm = initial * this.slopeIm + drift * reachIm;
  }
}

/** A squared modulus that counts as zero, since dividing by it could overflow. */
const TINY = 1e-200;
