/**
 * The Poisson log-likelihood ratio of `observed` events where chance gives `expected`, in nats; 0 for no more than was
 * expected. By the Chernoff bound, a ratio of x or more has a probability of at most e^-x.
 */
export const poissonLogRatio = (observed: number, expected: number): number =>
  observed > expected ? observed * Math.log(observed / expected) - observed + expected : 0;
