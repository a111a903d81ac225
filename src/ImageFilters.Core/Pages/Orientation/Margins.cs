namespace ImageFilters;

/// <summary>What the ends of a page's lines say of its direction, whatever its script.</summary>
internal static class Margins
{
    /// <summary>In cells: how far the first letters of flush lines stray.</summary>
    private const double Tolerance = 1.5;

    /// <summary>How many times more rows end together on a flush side than on a ragged one.</summary>
    private const double FlushOverRagged = 1.5;

    /// <summary>True if the lines start together at the left and end where they may, as most scripts' do on an upright page.</summary>
    /// <param name="print">1 on the cells with strokes.</param>
    /// <param name="skew">In degrees clockwise.</param>
    public static bool AreRaggedRight(Map print, double skew)
    {
        (List<double> starts, List<double> ends) = ([], []);
        for (int y = 0; y < print.Height; y++)
        {
            ReadOnlySpan<float> row = print.Row(y);
            if (row.IndexOfAnyExcept(0f) is >= 0 and var first)
            {
                double lean = y * double.TanPi(skew / 180);
                starts.Add(first + lean);
                ends.Add(row.LastIndexOfAnyExcept(0f) + lean);
            }
        }

        return MostTogether(starts) > FlushOverRagged * MostTogether(ends);
    }

    private static int MostTogether(List<double> positions) =>
        positions.Select(position => positions.Count(other => other >= position && other <= position + Tolerance)).DefaultIfEmpty().Max();
}
