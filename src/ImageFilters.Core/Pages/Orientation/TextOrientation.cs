namespace ImageFilters;

/// <summary>Whether a page's marks are print, and which way up it is, by the votes of patches of several sizes.</summary>
/// <param name="Share">The share of the patches that show print, at the size where it is largest.</param>
/// <param name="WordShare">The same for words, without music and barcodes.</param>
/// <param name="Patches">How many show print, of all sizes.</param>
/// <param name="QuarterTurns">Clockwise, to make the print upright. It is 0 in doubt.</param>
/// <param name="IsMirrored">The print is that of the sheet's back.</param>
internal readonly record struct TextOrientation(double Share, double WordShare, double Patches, int QuarterTurns, bool IsMirrored)
{
    /// <summary>Enough for a significant vote on the hardest scripts, at a tenth of a millisecond each.</summary>
    private const int PatchesASize = 56;

    /// <summary>A turn must beat each other one by so many standard errors, and with so much more evidence for than against it.</summary>
    private const double LeastSignificance = 3.5, LeastAgreement = 0.4;

    /// <summary>An upright page often has some sideways print, on a chart or in a table, so a quarter turn needs more.</summary>
    private const double LeastSidewaysAgreement = 0.6;

    /// <summary>Against other evidence, a page is turned over only by a vote as clear as print from right to left gives.</summary>
    private const double ClearAgreement = 0.75;

    /// <summary>The squared evidence of one patch against, so that a few weak votes decide nothing.</summary>
    private const double PriorVariance = 4;

    public static TextOrientation Read(ReducedPage page, Map print, double skew, ParallelOptions? parallel)
    {
        PatchVote[][] sizes = new PatchSampler(page.Grey, page.GreyPerCell).Vote(print, skew, PatchesASize, parallel);
        PatchVote[] votes = [.. sizes.SelectMany(size => size)], words = Array.FindAll(votes, vote => vote.IsWords);
        bool Wins(int turns) => Enumerable.Range(0, 4).All(other => other == turns || Beats(words, turns, other))
            && (turns != 2 || AllowsHalfTurn())
            && LettersAgree(turns);

        // Some scripts look much like others upside down, as Armenian does, and so do chords when they are seen from afar.
        bool AllowsHalfTurn() => IsConvincing([.. words.Select(vote => vote.Prefers(2, other: 0))], ClearAgreement)
            || !(Margins.AreRaggedRight(print, skew) || IsMostlySymbols(sizes[0]));

        // Words mostly stand on lines, so those that hang under a table's lines look upside down. The letters alone must agree.
        bool LettersAgree(int turns) => new PatchSampler(page.Grey, page.GreyPerCell) { ErasesRules = true }
            .Vote(print, skew, PatchesASize, parallel)
            .SelectMany(size => size).Where(vote => vote.IsWords).Sum(vote => vote.Prefers(turns, other: 0)) > 0;

        static double PrintShareOf(PatchVote[] size) => size.Sum(vote => vote.Print) / (size.Length + 1);
        static double WordShareOf(PatchVote[] size) => size.Count(vote => vote.IsOnlyWords) / (size.Length + 1.0);
        return new TextOrientation(
            Share: sizes.Max(PrintShareOf),
            WordShare: sizes.Take(PatchSampler.ReadableSizes).Max(WordShareOf),
            Patches: votes.Sum(vote => vote.Print),
            QuarterTurns: Enumerable.Range(1, 3).FirstOrDefault(Wins),
            IsMirrored: IsConvincing([.. votes.Select(vote => vote.Mirroring)], LeastAgreement));
    }

    /// <summary>Most of the print has no direction, as music has none.</summary>
    private static bool IsMostlySymbols(PatchVote[] votes) => votes.Count(vote => vote.IsWords) < votes.Sum(vote => vote.Print) / 2;

    private static bool Beats(PatchVote[] votes, int turns, int other) => IsConvincing(
        [.. votes.Select(vote => vote.Prefers(turns, other))], other == 0 && turns != 2 ? LeastSidewaysAgreement : LeastAgreement);

    private static bool IsConvincing(double[] evidence, double agreement)
    {
        double standardError = Math.Sqrt(evidence.Sum(part => part * part) + PriorVariance);
        return evidence.Sum() > Math.Max(LeastSignificance * standardError, agreement * evidence.Sum(Math.Abs));
    }
}
