namespace ImageFilters;

/// <summary>Folds and a scanner's streaks: straight lines that run right across the sheet, as writing does not.</summary>
internal static class Folds
{
    /// <summary>More lines one way are ruled paper or a form.</summary>
    private const int MostFolds = 4;

    /// <summary>A sheet lies within a few degrees of straight, and a fold's shadow is about this wide.</summary>
    private const double MostSlope = 0.06, WidthInMillimetres = 1.5;

    /// <summary>Print on a fold is so many times as dark as the fold's darker parts, and this share of the paper's level more.</summary>
    private const float PrintRatio = 1.5f, PrintMargin = 0.03f;

    /// <summary>Takes the folds out of a map of marks. What is much darker than a fold is print that lies on it, and stays.</summary>
    public static void Erase(Map marks, Map depth, double millimetre)
    {
        foreach (bool runsDown in (bool[])[false, true])
        {
            for (int count = 0; count < MostFolds && FindFold(marks, runsDown, WidthInMillimetres * millimetre) is { } fold; count++)
            {
                float darkest = PrintRatio * Map.Quantile(fold, i => depth[i], 0.9) + PrintMargin;
                marks.Set(Array.FindAll(fold, i => depth[i] <= darkest), 0);
            }
        }
    }

    /// <summary>The marks along the straight line that meets marks in the most stretches of the way across.</summary>
    [MethodImpl(HotLoop)]
    private static int[]? FindFold(Map marks, bool runsDown, double width)
    {
        const int Stretches = 64;
        (int length, int breadth) = runsDown ? (marks.Height, marks.Width) : (marks.Width, marks.Height);
        int[] indices = [.. marks.Indices()];
        (int Along, int Across)[] points =
            Array.ConvertAll(indices, i => runsDown ? Math.DivRem(i, marks.Width) : (i % marks.Width, i / marks.Width));
        double BandOf((int Along, int Across) point, double slope) =>
            (point.Across + MostSlope * length - slope * point.Along) / (width / 2);

        (int most, double bestSlope, int bestBand) = (0, 0, 0);
        ulong[] met = new ulong[(int)((breadth + 2 * MostSlope * length) / (width / 2)) + 3];
        for (double slope = -MostSlope; slope <= MostSlope; slope += width / 2 / length)
        {
            Array.Clear(met);
            foreach ((int Along, int Across) point in points)
            {
                met[(int)BandOf(point, slope)] |= 1UL << (int)((long)point.Along * Stretches / length);
            }

            for (int band = 1; band < met.Length; band++)
            {
                // It must reach the outer sixteenth at both ends, where a line of print has its margins.
                ulong stretches = met[band - 1] | met[band];
                int count = (int)(ulong.PopCount(stretches) + Math.Max(ulong.PopCount(met[band - 1]), ulong.PopCount(met[band])));
                if (count > most && stretches << (Stretches - 4) != 0 && stretches >> (Stretches - 4) != 0)
                {
                    (most, bestSlope, bestBand) = (count, slope, band);
                }
            }
        }

        return most < Stretches ? null : [.. indices.Where((_, index) => Math.Abs(BandOf(points[index], bestSlope) - bestBand) <= 2)];
    }
}
