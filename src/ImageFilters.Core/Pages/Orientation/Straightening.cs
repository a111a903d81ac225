namespace ImageFilters;

/// <summary>
/// Decides whether a page is crooked, or only has something slanted on it: a chart's lines, a stamp, a fold, entries by hand.
/// The page's words must agree with its strongest lines, and whatever is exactly level speaks against both.
/// </summary>
internal static class Straightening
{
    /// <summary>Where this share of the patches shows words, the strongest lines are theirs.</summary>
    private const double MostlyWords = 0.8;

    /// <summary>
    /// Lines of words have soft edges, from their ascenders. A sharper profile is that of drawn lines, even if they are dashed.
    /// </summary>
    private const double MostProminentWords = 22;

    /// <summary>
    /// The <see cref="Skew.LevelShare"/> that leaves a page as it lies. Crooked words outweigh a fax's level header line,
    /// but mere lines do not outweigh a level title.
    /// </summary>
    private const double LevelAgainstWords = 0.15, LevelAgainstLines = 0.02;

    /// <summary>Two measurements agree if they differ by less than this angle, or by fewer pixels along the words' lines.</summary>
    private const double SameDegrees = 0.3, SameRise = 3;

    /// <summary>Where both are crooked, they may differ by as much as the lines of a curved page do.</summary>
    private const double CurvedDegrees = 1;

    /// <summary>A few words have this prominence: too little to turn a page by, but enough to show that it is level.</summary>
    private const double FewWords = 2, LevelDegrees = 0.1;

    /// <summary>Much print fills so many patches, and most of it has a contrast that print from the back has not.</summary>
    private const double MuchPatches = 12, MuchContrast = 0.09;

    /// <summary>With less print, a line must be this prominent, steeper than a fold, and longer than a signature or a stamp.</summary>
    private const double ClearProminence = 4, ClearDegrees = 0.8, ClearMillimetres = 60;

    /// <summary>Enough to cover the words of a page that is mostly drawing.</summary>
    private const int PatchesASize = 250;

    /// <summary>The skew to undo, or null if the page should stay as it lies.</summary>
    public static Skew? Choose(PageAnalysis analysis, ParallelOptions? parallel)
    {
        Skew lines = analysis.Skew;
        if (!lines.IsWorthUndoing || analysis.Text.IsMirrored)
        {
            return null;
        }

        // The bars of several barcodes line up by chance at some small angle. They run across the words, which then get no straighter.
        // On a page of words alone, lines that run down are those of a sideways page whose top is in doubt.
        bool wordsRunDown = analysis.QuarterTurns % 2 == 1;
        double leastCrossGain = analysis.Text.WordShare >= MostlyWords ? 1 / Skew.LeastGain : Skew.LeastGain;
        if (lines.RunsDown != wordsRunDown && lines.CrossGain < leastCrossGain)
        {
            return null;
        }

        bool mayBeWords = lines.Prominence < MostProminentWords;
        if (mayBeWords && analysis.Text.WordShare >= MostlyWords)
        {
            return lines.LevelShare < LevelAgainstWords && IsEnough(analysis, lines) ? lines : null;
        }

        Skew words = MeasureWords(analysis, parallel);
        if (words.Prominence >= FewWords && Math.Abs(words.Degrees) < LevelDegrees && !lines.HasRightAngles)
        {
            return null;
        }

        double tolerance = words.IsWorthUndoing ? CurvedDegrees : SameDegrees;
        bool agree = Math.Abs(words.Degrees - lines.Degrees) < tolerance || words.RiseFrom(lines.Degrees) < SameRise;
        bool hasWords = words.Prominence >= Skew.Distinct;
        if (hasWords && !agree && !lines.HasRightAngles)
        {
            return words.IsWorthUndoing && lines.LevelShare < LevelAgainstLines && IsClear(analysis, words) ? words : null;
        }

        double mostLevel = mayBeWords && hasWords && agree ? LevelAgainstWords : LevelAgainstLines;
        return lines.LevelShare < mostLevel && IsEnough(analysis, lines) ? lines : null;
    }

    /// <summary>The skew of the words alone. Their mask is softened, since its own edges would be level lines.</summary>
    private static Skew MeasureWords(PageAnalysis analysis, ParallelOptions? parallel)
    {
        (ReducedPage page, Map print) = (analysis.Page, analysis.Print);
        PatchVote[][] sizes = new PatchSampler(page.Grey, page.GreyPerCell)
            .Vote(print, analysis.Skew.Degrees, PatchesASize, parallel, PatchSampler.ReadableSizes);

        // A large patch with one word in it would bring in the drawing around it, so the smaller patches can outvote it.
        Map evidence = print.MaskOf([]);
        foreach (PatchVote vote in sizes.SelectMany(size => size))
        {
            vote.AddTo(evidence, (vote.IsOnlyWords ? 1 : -0.5) / vote.Side);
        }

        Map soft = evidence.Where(evidence.Has).Blurred(2);
        return Skew.Measure(page, analysis.Paper, print.With(i => print[i] * soft[i]));
    }

    private static bool IsEnough(PageAnalysis analysis, Skew skew)
    {
        float contrast = Map.Quantile(analysis.Print.Indices(), i => analysis.Paper.Contrast[i], 0.7);
        return (analysis.IsPrinted && analysis.Text.Patches >= MuchPatches && contrast > MuchContrast) || IsClear(analysis, skew);
    }

    private static bool IsClear(PageAnalysis analysis, Skew skew) =>
        skew.Prominence >= ClearProminence && Math.Abs(skew.Degrees) >= ClearDegrees
        && skew.Length >= ClearMillimetres * analysis.Page.Millimetre * analysis.Page.Factor;
}
