using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>The picture beside one section of a line that may be a <see cref="Binding"/>, as columns that run along the line.</summary>
internal sealed class BindingSection
{
    /// <summary>
    /// Shares of a page's width: how far the binding's middle may lie from the line, and where the page has its own level.
    /// </summary>
    private const float Near = 0.04f, Far = 0.12f;

    /// <summary>Shares of the paper's level: a gutter's least depth, and where its shade ends.</summary>
    private const float LeastDepth = 0.06f, LeastShade = 0.02f;

    /// <summary>Shares of a page's width: the least of a gutter's shade, and of a black gutter. A rule is narrower.</summary>
    private const float LeastShadeWidth = 0.008f, LeastBlackWidth = 0.02f;

    /// <summary>Shares of the level: how much darker than the pages a spiral is on average, and its least standard deviation.</summary>
    private const float LeastCoilDepth = 0.07f, LeastCoilContrast = 0.12f;

    /// <summary>Of one coil with the next.</summary>
    private const float LeastCoilCorrelation = 0.4f;

    /// <summary>The samples across the line, and along one section.</summary>
    private const int Columns = 121, Rows = 96;

    private const int Middle = Columns / 2, NearColumns = (int)(Middle * Near / Far);

    /// <summary>For each column of one section, the levels along it.</summary>
    private readonly float[][] columns;

    private readonly Vector2 centre, step;

    /// <param name="page">The picture.</param>
    /// <param name="from">The section's start, in cells.</param>
    /// <param name="to">Its end.</param>
    /// <param name="across">A page's width, square to the section.</param>
    [MethodImpl(HotLoop)]
    public BindingSection(ReducedPage page, Vector2 from, Vector2 to, Vector2 across)
    {
        (centre, step, columns) = ((from + to) / 2, Far / Middle * across, new float[Columns][]);
        for (int column = 0; column < Columns; column++)
        {
            columns[column] = new float[Rows];
            for (int row = 0; row < Rows; row++)
            {
                Vector2 point = Vector2.Lerp(from, to, (row + 0.5f) / Rows) + (column - Middle) * step;
                columns[column][row] = page.Grey.Interpolate(page.GreyPerCell * point);
            }
        }
    }

    /// <summary>The binding's middle in this section, and its kind; null if there is none.</summary>
    public (Vector2 Middle, BindingKind Kind)? Find() => FindSpiral() ?? FindGutter();

    private static float Quantile(float[] levels, double share)
    {
        float[] sorted = [.. levels];
        Array.Sort(sorted);
        return sorted[(int)(share * sorted.Length)];
    }

    /// <summary>Whether a flank, from the valley's bottom outwards, stays in half shade for a while.</summary>
    private static bool IsGentle(float[] flank)
    {
        (float light, float depth) = (flank.Max(), flank.Max() - flank[0]);
        IEnumerable<float> shade = flank.TakeWhile(level => light - level > Math.Max(LeastShade * light, depth / 8));
        return shade.Count(level => light - level < 0.6f * depth) >= LeastShadeWidth / Far * Middle;
    }

    private static int DarkestNearMiddle(float[] profile) =>
        Enumerable.Range(Middle - NearColumns, 2 * NearColumns + 1).MinBy(i => profile[i]);

    /// <summary>The greatest autocorrelation at a lag before which it has been negative, as only a wave's has.</summary>
    private static float Periodicity(float[] levels)
    {
        float mean = levels.Average();
        float Covariance(int lag) => Enumerable.Range(0, Rows - lag).Average(i => (levels[i] - mean) * (levels[i + lag] - mean));
        float variance = Covariance(0), leastDeviation = LeastCoilContrast * mean;
        IEnumerable<float> covariances = Enumerable.Range(1, Rows / 2).Select(Covariance).SkipWhile(covariance => covariance > 0);
        return variance < leastDeviation * leastDeviation ? 0 : covariances.DefaultIfEmpty().Max() / variance;
    }

    /// <summary>A dark strip that repeats along the section.</summary>
    private (Vector2, BindingKind)? FindSpiral()
    {
        const int CoilColumns = 8;
        float[] means = [.. columns.Select(column => column.Average())];
        float[] broad = [.. means.Select((_, i) => means[Math.Max(0, i - CoilColumns)..Math.Min(Columns, i + CoilColumns + 1)].Average())];
        int middle = DarkestNearMiddle(broad);
        bool isDark = broad[middle] < (1 - LeastCoilDepth) * Math.Min(broad[..middle].Max(), broad[middle..].Max());
        bool Repeats(int offset) => Periodicity(columns[middle + offset * CoilColumns / 2]) >= LeastCoilCorrelation;
        return isDark && Enumerable.Range(-2, 5).Count(Repeats) >= 2 ? (PointOf(middle), BindingKind.Spiral) : null;
    }

    /// <summary>A bare valley with a gentle flank; or, as a black-and-white scan shows that, a broad black one.</summary>
    private (Vector2, BindingKind)? FindGutter()
    {
        // The upper quartile of a column is its paper, whatever is written there. Writing that crosses the line leaves no column bare.
        const float Bare = 0.85f, Black = 0.2f;
        float[] paper = [.. columns.Select(column => Quantile(column, 0.75))];
        int middle = DarkestNearMiddle(paper);
        IEnumerable<int> near = Enumerable.Range(middle - NearColumns, 2 * NearColumns);
        if (near.Count(column => Quantile(columns[column], 0.05) >= Bare * paper[column]) < NearColumns / 2)
        {
            return null;
        }

        float[][] flanks = [[.. paper[..(middle + 1)].Reverse()], paper[middle..]];
        float[][] deep = Array.FindAll(flanks, flank => flank[0] < (1 - LeastDepth) * flank.Max());
        int[] black = [.. near.Where(column => paper[column] < Black * paper.Max())];
        if (deep.Length == 2 && black.Length >= LeastBlackWidth / Far * Middle)
        {
            return (PointOf((int)black.Average()), BindingKind.Gutter);
        }

        return !deep.Any(IsGentle) ? null : deep.Length == 2 ? (PointOf(middle), BindingKind.Gutter) : (centre, BindingKind.Crease);
    }

    private Vector2 PointOf(int column) => centre + (column - Middle) * step;
}
