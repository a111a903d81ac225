namespace ImageFilters;

/// <summary>
/// Estimates a kernel from coarse to fine. No one setting suits every scene, so there are a few, and their results are compared.
/// </summary>
/// <param name="EdgeShare">The share of the pixels that count as edges, at the finest level.</param>
/// <param name="ShareGrowth">The factor on that share from a level to the next coarser one.</param>
/// <param name="Coarse">What restrains the kernel while it is small.</param>
/// <param name="Fine">The same at the two finest levels.</param>
/// <param name="FirstSide">The picture's shorter side at the first level, in pixels.</param>
internal sealed record KernelSearch(double EdgeShare, double ShareGrowth, Restraint Coarse, Restraint Fine, int FirstSide)
{
    private const int CoarseRounds = 7, FineRounds = 4, AdaptingRounds = 3;

    /// <summary>A larger picture starts as this one would: a shake of a few hundred pixels has left nothing to restore.</summary>
    private const int LargestSide = 1100;

    /// <summary>Suits most scenes.</summary>
    public static KernelSearch Usual { get; } = new(0.09, 1, new(1.05f, 0.08f), new(1.6f, 0.03f), FirstSide: 48);

    /// <summary>Suits a scene with few edges, and a small picture.</summary>
    public static KernelSearch Cautious { get; } = new(0.11, 1, new(1.05f, 0.08f), new(1.2f, 0.04f), FirstSide: 96);

    /// <summary>Suits a small shake of a fine texture.</summary>
    public static KernelSearch Selective { get; } = new(0.04, 1.12, new(1.2f, 0.02f), new(1.2f, 0.08f), FirstSide: 68);

    public int FirstLevel(Area area) => Pyramid.LevelOf(Math.Min(Math.Min(area.Width, area.Height), LargestSide) / (double)FirstSide);

    /// <summary>The kernel at the last level, from nothing or from a guess at the first.</summary>
    public BlurKernel Run(Scratch scratch, Pyramid pyramid, BlurKernel? guess, int first, int last, CancellationToken cancellation)
    {
        BlurKernel kernel = guess ?? BlurKernel.Point;
        const double FaintWeight = 0.02;
        float edgeCost = 0.004f;
        for (int level = first, used = scratch.Used; level >= last; level--, scratch.Used = used)
        {
            kernel = level == first ? kernel : kernel.Enlarged(Math.Sqrt(2)).Pruned(FaintWeight, leastIsland: 0);
            var refiner = new KernelRefiner(new Observation(scratch, pyramid[level], kernel.Reach + 3));
            bool isLarge = pyramid[level].Light.Length > Pyramid.MostPixels / 3;
            int rounds = guess is not null ? AdaptingRounds : isLarge ? FineRounds : CoarseRounds;
            for (int round = 0; round < rounds; round++)
            {
                cancellation.ThrowIfCancellationRequested();
                kernel = refiner.Improve(kernel, ref edgeCost, EdgeShare * Math.Pow(ShareGrowth, level), level <= 1 ? Fine : Coarse);
            }
        }

        return kernel;
    }
}
