/**
 * How unlikely it is to see `observed` events or more where chance gives `expected`, in nats: the Chernoff bound
 * on a Poisson tail, so the probability is at most e^-surprise. It is 0 for no more than was expected.
 */
export const surprise = (observed: number, expected: number): number =>
  observed > expected ? observed * Math.log(observed / expected) - observed + expected : 0;

/** The same for `hits` or more in `tries`, each with probability `chance`. It is sharper where hits are not rare. */
export function surpriseInTries(hits: number, tries: number, chance: number): number {
  if (hits <= tries * chance) return 0;
  const misses = tries - hits;
  return (
    hits * Math.log(hits / (tries * chance)) + (misses > 0 ? misses * Math.log(misses / (tries * (1 - chance))) : 0)
  );
}
