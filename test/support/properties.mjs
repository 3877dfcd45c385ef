// A failure prints its seed, so the long run is free to take a new one each time.
export const SETTINGS = process.env.JWHICH_FUZZ ? { numRuns: 200_000 } : { seed: 20_261_130, numRuns: 1500 };
