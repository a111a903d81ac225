namespace ImageFilters;

/// <summary>
/// The parts in which a picture is deconvolved, each with its own kernel: a camera that turns blurs each corner differently.
/// From the place where the kernel was found, each part takes that of its nearest finished neighbour, and adapts it if it fits badly.
/// </summary>
internal sealed class BlurField
{
    /// <summary>The side of a part's transform. A picture that fits a little more is one part.</summary>
    private const int PartSide = 1024, WholeSide = 1152;

    /// <summary>
    /// A part keeps its neighbour's kernel if its own is this similar, or if it is less similar than the second, which is chance.
    /// </summary>
    private const double Alike = 0.93, Related = 0.45;

    /// <summary>By so much for each pixel a part's own kernel must lower the cost.</summary>
    private const double LeastGain = 0.015;

    /// <summary>One part has few edges, so its kernel gathers a haze: weights and islands under this share.</summary>
    private const double Haze = 0.045;

    private BlurField(Area[] parts, BlurKernel kernel) => (Parts, Kernels) = (parts, [.. parts.Select(_ => kernel)]);

    /// <summary>Row by row. They cover the picture, and do not overlap.</summary>
    public Area[] Parts { get; }

    public BlurKernel[] Kernels { get; }

    /// <summary>How far around a part the picture is deconvolved with it, since a border ripples.</summary>
    public static int OverlapFor(int reach) => reach + 20;

    public static BlurField Of(LightSource source, BlurFinding finding, ParallelOptions parallel)
    {
        var field = new BlurField(Cut(source.Whole, finding.Kernel.Reach), finding.Kernel);
        if (field.Parts.Length == 1 || !finding.IsShake)
        {
            return field;
        }

        // The parts of one ring around that place depend only on those of the rings within.
        List<int> finished = [];
        double spacing = Math.Max(field.Parts[0].Width, field.Parts[0].Height);
        IEnumerable<int> all = Enumerable.Range(0, field.Parts.Length);
        foreach (var ring in all.GroupBy(index => (int)(Distance(field.Parts[index], finding.Place) / spacing)).OrderBy(ring => ring.Key))
        {
            int[] members = [.. ring];
            TileDriver.ForEach(members.Length, parallel, (member, scratch) =>
            {
                Area part = field.Parts[members[member]];
                BlurKernel nearest = finished.OrderBy(other => Distance(field.Parts[other], part))
                    .Select(other => field.Kernels[other])
                    .FirstOrDefault(finding.Kernel);
                field.Kernels[members[member]] = Adapted(scratch, source, part, nearest, parallel.CancellationToken);
            });
            finished.AddRange(members);
        }

        return field;
    }

    private static Area[] Cut(Area whole, int reach)
    {
        int gap = Deconvolver.GapFor(reach), inner = Math.Max(PartSide / 2, PartSide - 2 * (gap + OverlapFor(reach + reach / 2)));
        (int across, int down) = (Count(whole.Width), Count(whole.Height));
        return
        [
            .. from row in Enumerable.Range(0, down)
               from column in Enumerable.Range(0, across)
               select new Area(Left(column), Top(row), Left(column + 1), Top(row + 1)),
        ];

        int Left(int column) => whole.Width * column / across;

        int Top(int row) => whole.Height * row / down;

        int Count(int length) => length + 2 * gap <= WholeSide ? 1 : TileShape.Parts(length, inner);
    }

    private static double Distance(Area first, Area second) =>
        double.Hypot(first.Left + first.Right - second.Left - second.Right, first.Top + first.Bottom - second.Top - second.Bottom) / 2;

    /// <summary>The part's kernel. Whether it needs one of its own is decided at half its size.</summary>
    private static BlurKernel Adapted(Scratch scratch, LightSource source, Area part, BlurKernel nearest, CancellationToken cancellation)
    {
        const int Half = 2, First = 4;
        var pyramid = new Pyramid(scratch, source, part, Half, First);
        BlurKernel halved = nearest.Reduced(Pyramid.FactorOf(Half));
        BlurKernel guess = nearest.Reduced(Pyramid.FactorOf(First));
        BlurKernel rough = KernelSearch.Usual.Run(scratch, pyramid, guess, First, Half, cancellation);
        if (rough.Similarity(halved) is >= Alike or < Related)
        {
            return nearest;
        }

        scratch.Used = 0;
        pyramid = new Pyramid(scratch, source, part, finest: 0, coarsest: 1);
        BlurKernel own = KernelSearch.Usual.Run(scratch, pyramid, rough.Enlarged(Math.Sqrt(2)), first: 1, last: 0, cancellation)
            .Pruned(Haze, leastIsland: Haze);
        var seen = new Observation(scratch, pyramid[0], 2 * Math.Max(own.Reach, nearest.Reach));
        double gain = Likelihood.Cost(seen, nearest, Likelihood.SceneSoftness) - Likelihood.Cost(seen, own, Likelihood.SceneSoftness);
        return gain >= LeastGain ? own.AlignedTo(nearest) : nearest;
    }
}
