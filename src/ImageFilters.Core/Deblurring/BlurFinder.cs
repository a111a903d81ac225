namespace ImageFilters;

/// <summary>Finds the shape of a picture's camera shake or missed focus, and judges whether it is safe to undo.</summary>
internal sealed class BlurFinder
{
    /// <summary>In pixels, as a standard deviation. A narrower blur is a lens's softness, which the restorer sharpens.</summary>
    private const double LeastSpread = 1.15;

    /// <summary>
    /// A kernel's evidence is how much it lowers the cost of a picture that is merely soft. This much needs no second search.
    /// </summary>
    private const double StrongEvidence = 0.04;

    /// <summary>This much is enough if another search has found a similar kernel, and if it fits worse when it is turned by half.</summary>
    private const double LeastEvidence = 0.015, LeastAgreement = 0.7, LeastAsymmetry = 0.004;

    /// <summary>
    /// A kernel that is wide for its picture can learn the scene's own repeats by heart. Its evidence counts half
    /// when its spread is this share of the picture's shorter side, and soon not at all.
    /// </summary>
    private const double DoubtfulWidth = 0.045;

    /// <summary>A disc that is too small to show its mark needs this much, and this share of a free kernel's, which always fits more.</summary>
    private const double LeastSmallDiscEvidence = 0.025, SmallDiscShare = 0.5;

    /// <summary>
    /// A disc has shown its mark already, so it need not beat softness. But a shake can fake the mark, and then it fits far worse.
    /// </summary>
    private const double LeastDiscEvidence = -0.05;

    /// <summary>The cost of each pixel of spread. Of two kernels that fit alike, the longer has taken in lines of the scene.</summary>
    private const double CostOfSpread = 0.0008;

    /// <summary>Linear levels are rare, so a disc's mark must be so much plainer in them: by a factor, and by a margin besides.</summary>
    private const double LinearRiseFactor = 1.2, LinearRiseMargin = 0.1;

    /// <summary>A kernel is also tried without the weights under these shares of its peak.</summary>
    private static readonly double[] Prunings = [0.06, 0.15];

    /// <summary>In pixels: the discs that are too small to show their mark.</summary>
    private static readonly double[] SmallRadii = [2, 2.4, 2.8];

    private readonly LightSource source;
    private readonly Scratch scratch;
    private readonly ParallelOptions parallel;

    private BlurFinder(LightSource source, Scratch scratch, ParallelOptions parallel) =>
        (this.source, this.scratch, this.parallel) = (source, scratch, parallel);

    /// <summary>Null if the picture has no blur of a definite shape.</summary>
    /// <param name="source">The picture, with sRGB's response.</param>
    /// <param name="probedPlace">
    /// If it is given, in shares of the sides, a quick look there decides whether a whole search is worth its time.
    /// </param>
    /// <param name="parallel">The searches run side by side.</param>
    public static BlurFinding? Find(LightSource source, (double X, double Y)? probedPlace, ParallelOptions parallel)
    {
        using var scratch = new Scratch();
        var finder = new BlurFinder(source, scratch, parallel);
        if (probedPlace is { } place && !finder.ShowsBlurAt(place))
        {
            return null;
        }

        (Pyramid curved, Pyramid linear) = (finder.PyramidOf(ToneResponse.Srgb), finder.PyramidOf(ToneResponse.Proportional));
        return finder.FindDisc(curved, linear) ?? finder.FindShake(curved, linear);
    }

    /// <summary>Looks for a disc's mark around one place, and searches there at half the size, which takes far less time.</summary>
    private bool ShowsBlurAt((double X, double Y) place)
    {
        const int Half = 2;
        Area window = Pyramid.WindowIn(source.Whole, place, level: 1);
        var pyramid = new Pyramid(scratch, source, window, finest: 0, Math.Max(Half, KernelSearch.Usual.FirstLevel(window)));
        return DiscSearch.MarkIn(scratch, pyramid) is not null || FindsShake(KernelSearch.Usual) || FindsShake(KernelSearch.Cautious);

        bool FindsShake(KernelSearch search)
        {
            int first = Math.Max(Half, search.FirstLevel(window));
            BlurKernel kernel = search.Run(scratch, pyramid, guess: null, first, Half, parallel.CancellationToken);
            return kernel.Spread.Most * Pyramid.FactorOf(Half) >= 1.5 * LeastSpread && Evidence(pyramid[Half], kernel) > LeastEvidence;
        }
    }

    private Pyramid PyramidOf(ToneResponse response) =>
        new(scratch, source with { Response = response }, source.Whole, finest: 0, KernelSearch.Usual.FirstLevel(source.Whole));

    private BlurFinding? FindDisc(Pyramid curved, Pyramid linear)
    {
        (DiscMark? inCurved, DiscMark? inLinear) = (DiscSearch.MarkIn(scratch, curved), DiscSearch.MarkIn(scratch, linear));
        bool isLinear = inLinear?.Rise > LinearRiseFactor * (inCurved?.Rise ?? 0) + LinearRiseMargin;
        if ((isLinear ? inLinear : inCurved ?? inLinear) is not { } mark)
        {
            return null;
        }

        Pyramid pyramid = isLinear ? linear : curved;
        var seen = new Observation(scratch, pyramid[0], 2 * (int)mark.Radius);
        BlurKernel disc = DiscSearch.Refined(seen, mark.Radius);
        double evidence = Evidence(pyramid, disc);
        return evidence >= LeastDiscEvidence ? Judged(seen, disc, isShake: false, pyramid, isSure: true) : null;
    }

    private BlurFinding? FindShake(Pyramid curved, Pyramid linear)
    {
        BlurKernel[] first = Search((KernelSearch.Usual, curved), (KernelSearch.Cautious, linear));
        Luminance sameWindow = (source with { Response = linear.Response }).Read(scratch, curved.FinestWindow, binning: 1);
        bool isLinear = ResponseFinder.IsLinear(scratch, curved[0], sameWindow, first);
        Pyramid pyramid = isLinear ? linear : curved;
        KernelSearch untried = isLinear ? KernelSearch.Usual : KernelSearch.Cautious;
        BlurKernel[] found = [.. first, .. Search((untried, pyramid), (KernelSearch.Selective, pyramid))];

        int reach = found.Max(kernel => kernel.Reach);
        Observation seen = new(scratch, pyramid[0], 2 * reach), coarse = new(scratch, pyramid[1], 3 * reach / 2);
        BlurKernel likeliest = Likeliest(seen, coarse, found);
        BlurKernel[] pruned = Array.ConvertAll(Prunings, share => likeliest.Pruned(share, leastIsland: 0.1).Centred());
        BlurKernel best = Likeliest(seen, coarse, [likeliest, .. pruned]);
        double evidence = Evidence(pyramid, best);

        // A small disc leaves no mark in a JPEG, and a free kernel takes it for a blob with a tail along the scene's lines.
        (BlurKernel disc, double discEvidence) = SmallRadii.Select(BlurKernel.Disc)
            .Select(kernel => (Kernel: kernel, Evidence: Evidence(curved, kernel)))
            .MaxBy(rival => rival.Evidence);
        if (discEvidence > Math.Max(SmallDiscShare * evidence, LeastSmallDiscEvidence))
        {
            return Judged(seen, disc, isShake: false, curved, isSure: true);
        }

        double agreement = found.Where(kernel => kernel != likeliest).Select(best.Similarity).DefaultIfEmpty().Max();
        double width = best.Spread.Most / (Pyramid.FactorOf(1) * Math.Min(pyramid[1].Width, pyramid[1].Height));
        (double trusted, double asymmetry) = (evidence / (1 + Math.Pow(width / DoubtfulWidth, 4)), Asymmetry(seen, best));
        bool isSure = (trusted >= StrongEvidence && asymmetry > -LeastAsymmetry)
            || (trusted >= LeastEvidence && agreement >= LeastAgreement && asymmetry >= LeastAsymmetry);
        return best.Spread.Most < LeastSpread ? null : Judged(seen, best, isShake: true, pyramid, isSure);
    }

    private static BlurFinding Judged(Observation seen, BlurKernel kernel, bool isShake, Pyramid pyramid, bool isSure)
    {
        BlurVerdict verdict = isSure ? BlurVerdict.Sure : BlurVerdict.InDoubt;
        verdict = Likelihood.HasSharpPart(seen, kernel) ? BlurVerdict.PartlySharp : verdict;
        return new(kernel, isShake, pyramid.Response, pyramid.FinestWindow, verdict);
    }

    /// <summary>
    /// How much worse the kernel fits when it is turned by half. Both pass the same power, so a scene's spectrum cannot fake this:
    /// it is there only if the picture's edges are smeared just that way.
    /// </summary>
    private static double Asymmetry(Observation seen, BlurKernel kernel) =>
        Likelihood.Cost(seen, BlurKernel.From(kernel.Reach, (x, y) => kernel[-x, -y]), Likelihood.SceneSoftness)
        - Likelihood.Cost(seen, kernel, Likelihood.SceneSoftness);

    private BlurKernel[] Search(params (KernelSearch Search, Pyramid Pyramid)[] jobs)
    {
        var kernels = new BlurKernel[jobs.Length];
        TileDriver.ForEach(jobs.Length, parallel, (index, own) =>
        {
            (KernelSearch search, Pyramid pyramid) = jobs[index];
            kernels[index] = search.Run(own, pyramid, guess: null, search.FirstLevel(source.Whole), last: 0, parallel.CancellationToken);
        });
        return kernels;
    }

    /// <summary>Level 0 sees a kernel's fine structure, and level 1 is less misled by noise, so both count.</summary>
    private BlurKernel Likeliest(Observation fine, Observation coarse, BlurKernel[] kernels) => kernels.MinBy(kernel =>
    {
        parallel.CancellationToken.ThrowIfCancellationRequested();
        double cost = Likelihood.Cost(fine, kernel, Likelihood.SceneSoftness)
            + Likelihood.Cost(coarse, kernel.Reduced(Pyramid.FactorOf(1)), Likelihood.SceneSoftness);
        return cost / 2 + CostOfSpread * kernel.Spread.Most;
    })!;

    /// <summary>
    /// How much better than softness a kernel explains the picture. Level 1 lacks the frequencies that a JPEG has mangled.
    /// </summary>
    private double Evidence(Pyramid pyramid, BlurKernel kernel) => Evidence(pyramid[1], kernel.Reduced(Pyramid.FactorOf(1)));

    private double Evidence(Luminance picture, BlurKernel kernel)
    {
        int used = scratch.Used;
        var seen = new Observation(scratch, picture, 2 * kernel.Reach);
        double evidence = Likelihood.CostWithoutKernel(seen) - Likelihood.Cost(seen, kernel, Likelihood.SceneSoftness);
        scratch.Used = used;
        return evidence;
    }
}
