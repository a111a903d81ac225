namespace ImageFilters.Sheets;

/// <summary>
/// How much writing one part of a picture has, by the network that finds a page's orientation. Grain and crumbs are none.
/// </summary>
/// <param name="Share">Of the patches with ink, at the size where it is largest.</param>
/// <param name="Patches">How many show writing, of all sizes.</param>
/// <param name="Words">How many show words, rather than music, a barcode or a speckle that looks like print.</param>
/// <param name="IsLevel">Its lines run at the angle that was given, rather than square to it.</param>
internal readonly record struct Writing(double Share, double Patches, int Words, bool IsLevel)
{
    /// <summary>Fewer cells of ink make no word.</summary>
    private const int FewestCells = 20;

    private const int PatchesASize = 24;

    /// <summary>A few words at least, which must not be cut off.</summary>
    public bool IsLikely => Share > 0.4 && Words >= 2;

    /// <summary>Several lines, which make a sheet a page rather than a sign, a window or a screen.</summary>
    public bool IsSure => IsMuch(Share, Patches);

    public static bool IsMuch(double share, double patches) => share > 0.5 && patches > 6;

    /// <summary>The rest of the picture is painted out, so that it has no say.</summary>
    /// <param name="page">The picture.</param>
    /// <param name="ink">The part's cells that have ink.</param>
    /// <param name="isInPart">Whether a cell belongs to the part.</param>
    /// <param name="degrees">The likely angle of the lines.</param>
    /// <param name="parallel">For the network.</param>
    [MethodImpl(HotLoop)]
    public static Writing Measure(ReducedPage page, int[] ink, Func<int, bool> isInPart, double degrees, ParallelOptions? parallel)
    {
        if (ink.Length < FewestCells)
        {
            return default;
        }

        Map marks = page.Darkest.MaskOf(ink), near = marks.Dilated(4), shown = marks.Where(cell => near.Has(cell) && isInPart(cell));
        float ground = Map.Quantile(shown.Indices(), cell => page.Mean[page.Mean.Length / 2][cell], 0.7);
        var grey = new Map(page.Grey.Width, page.Grey.Height);
        for (int y = 0, i = 0; y < grey.Height; y++)
        {
            for (int x = 0; x < grey.Width; x++, i++)
            {
                grey.Values[i] = shown.Has(page.CellOf(x, y)) ? page.Grey[i] : ground;
            }
        }

        PatchVote[][] sizes = new PatchSampler(grey, page.GreyPerCell).Vote(marks, degrees, PatchesASize, parallel);
        double[] patches = [.. sizes.Select(size => size.Sum(vote => vote.Print))];
        double share = patches.Zip(sizes, (count, size) => count / (size.Length + 1)).Max();
        PatchVote[] words = [.. sizes.SelectMany(size => size).Where(vote => vote.IsWords)];
        return new Writing(share, patches.Sum(), words.Length, words.Sum(vote => vote.Prefers(0, 1) + vote.Prefers(2, 3)) > 0);
    }
}
