namespace ImageFilters;

/// <summary>
/// Whether a page is empty. A mark is what is dark, coloured, or as sharp as a pencil's line, which show-through is not.
/// Every mark must be explained: as dust, a punched hole, a fold or the sheet's edge.
/// </summary>
internal sealed class Blankness
{
    /// <summary>Shares of the paper's level: how dark any mark is, and how much darker than both its sides the faintest line.</summary>
    private const float Dark = 0.16f, LeastRidge = 0.033f;

    /// <summary>In faintest marks. Mirrored print that is stronger may be on this side.</summary>
    private const float StrongestShowThrough = 2.5f;

    /// <summary>A mark goes on for as long as it is this share of those.</summary>
    private const float Faint = 0.6f;

    /// <summary>In millimetres.</summary>
    private const double RidgeReach = 0.33, EdgeWidth = 3, LargestSpeck = 1.2, LargestRoundSpeck = 2.2, HoleMargin = 30;

    /// <summary>A page with strokes of this contrast in this share of its cells needs no closer look.</summary>
    private const double PlainContrast = 0.4, PlainShare = 0.02;

    /// <summary>A line stands out by so many times the paper's median roughness, and a mark by so many times the back's print.</summary>
    private const float LeastSignal = 6, AboveBack = 1.4f;

    private readonly PageAnalysis analysis;
    private readonly ReducedPage page;
    private readonly double millimetre;

    /// <summary>How much darker than the paper each pixel is.</summary>
    private readonly Map depth;

    private Blankness(PageAnalysis analysis)
    {
        (this.analysis, page, millimetre) = (analysis, analysis.Page, analysis.Page.Millimetre);
        depth = MeasureDepth();
    }

    public static bool IsBlank(PageAnalysis analysis, ParallelOptions? parallel = null)
    {
        int printed = analysis.Print.Indices().Count(i => analysis.Paper.Contrast[i] > PlainContrast);
        bool isPlainlyPrinted = printed > PlainShare * analysis.Print.Count;
        return analysis.IsPage && !isPlainlyPrinted && new Blankness(analysis).HasNoMark(parallel);
    }

    private bool HasNoMark(ParallelOptions? parallel)
    {
        // Cells near the bed or the picture's border.
        Map bed = analysis.Bed;
        Map rim = bed.Where(i => bed.Has(i) || bed.IsOnBorder(i));
        Map edge = rim.Dilated(Cells(EdgeWidth)), margin = rim.Dilated(Cells(HoleMargin));
        if (MeasureMarks(edge) is not { } marks || HasColour(edge) || HasLettersAlong(edge, rim))
        {
            return false;
        }

        Folds.Erase(marks, depth, millimetre);
        if (TextOrientation.Read(page, bed.MaskOf([.. marks.Indices().Select(CellOf)]).Dilated(1), skew: 0, parallel).IsMirrored)
        {
            marks = AboveShowThrough(marks);
        }

        List<Component> found = marks.Components().FindAll(mark => mark.Indices.Any(i => marks[i] >= 1));
        List<Component> specks = found.FindAll(IsSpeck);
        return found.Except(specks).All(mark => margin.Has(CellOf(mark.Indices[0])) && IsHole(mark)) && !AreCrowded(specks);
    }

    private int Cells(double millimetres) => (int)Math.Ceiling(millimetres * millimetre / page.GreyPerCell);

    private int CellOf(int pixel) => page.CellOf(pixel % depth.Width, pixel / depth.Width);

    /// <summary>After a binomial blur of 3 by 3.</summary>
    [MethodImpl(HotLoop)]
    private Map MeasureDepth()
    {
        (Map grey, Map paper, float step) = (page.Grey, analysis.Paper.Grey, 1f / page.GreyPerCell);
        var result = new Map(grey.Width, grey.Height);
        for (int y = 0, i = 0; y < grey.Height; y++)
        {
            float left = Column(grey, 0, y), middle = left;
            for (int x = 0; x < grey.Width; x++, i++)
            {
                float right = Column(grey, x + 1, y), level = paper.Interpolate((x + 0.5f) * step - 0.5f, (y + 0.5f) * step - 0.5f);
                result.Values[i] = 1 - (left + 2 * middle + right) / (16 * level);
                (left, middle) = (middle, right);
            }
        }

        return result;

        static float Column(Map grey, int x, int y) => grey[x, y - 1] + 2 * grey[x, y] + grey[x, y + 1];
    }

    /// <summary>
    /// 1 or more on a mark, above 0 on what may belong to one. Null where the paper is so rough that a mark could hide in it.
    /// </summary>
    [MethodImpl(HotLoop)]
    private Map? MeasureMarks(Map edge)
    {
        int reach = Math.Max(2, (int)Math.Round(RidgeReach * millimetre));
        int[] sample = Array.FindAll(depth.SampleIndices(2000), i => !edge.Has(CellOf(i)) && i + reach < depth.Count);
        float noise = Map.Quantile(sample, i => Math.Abs(depth[i] - depth[i + reach]), 0.5);
        float leastRidge = Math.Max(LeastRidge, LeastSignal * noise);
        if (sample.Length == 0 || leastRidge > Dark)
        {
            return null;
        }

        var marks = new Map(depth.Width, depth.Height);
        for (int y = 0, i = 0; y < depth.Height; y++)
        {
            for (int x = 0; x < depth.Width; x++, i++)
            {
                if (depth[i] < Faint * leastRidge / 2 || edge.Has(page.CellOf(x, y)))
                {
                    continue;
                }

                float Sides(int right, int down) => Math.Max(depth[x - right, y - down], depth[x + right, y + down]);
                int slant = (int)Math.Round(0.7 * reach);
                float sides = Math.Min(Math.Min(Sides(reach, 0), Sides(0, reach)), Math.Min(Sides(slant, slant), Sides(slant, -slant)));
                float strength = Math.Max(depth[i] / Dark, (depth[i] - sides) / leastRidge);
                marks.Values[i] = strength >= Faint ? strength : 0;
            }
        }

        return marks;
    }

    /// <summary>Where the back's print is sharp enough to be read as mirrored, a mark must be stronger than nearly all of that.</summary>
    private static Map AboveShowThrough(Map marks)
    {
        float bar = Math.Clamp(AboveBack * Map.Quantile(marks.Indices(), i => marks[i], 0.97), 1, StrongestShowThrough);
        return marks.With(i => marks[i] / bar >= Faint ? marks[i] / bar : 0);
    }

    /// <summary>A fax's header line lies where the sheet's edge casts its shadows. But those reach the rim, or are long or thin.</summary>
    private bool HasLettersAlong(Map edge, Map rim)
    {
        const int FewestLetters = 3;
        const double LeastBreadth = 0.8, MostLength = 25;
        Map dark = depth.Where(i => depth[i] > 2 * Dark && edge.Has(CellOf(i)));
        bool IsLetter(Component mark) =>
            mark.Breadth >= LeastBreadth * millimetre && mark.Length > LargestSpeck * millimetre && mark.Length < MostLength * millimetre
            && !mark.Indices.Any(i => rim.Has(CellOf(i)));
        return dark.Components().Count(IsLetter) >= FewestLetters;
    }

    /// <summary>A highlighter or a pale box is hardly darker than the paper.</summary>
    private bool HasColour(Map edge)
    {
        // The sum of the differences between the colours, as shares of the paper's; and sizes in millimetres that dust does not reach.
        const double LeastTint = 0.12, ShortestStroke = 3, ShadedRadius = 6;
        Paper paper = analysis.Paper;
        float Ratio(int colour, int cell) => page.Mean[colour][cell] / paper.Level[colour][cell];
        Map coloured = edge.Where(i => page.Mean.Length == 3 && !edge.Has(i) && Ratio(1, i) + Ratio(0, i) + Ratio(2, i) > 2
            && Math.Abs(Ratio(0, i) - Ratio(1, i)) + Math.Abs(Ratio(1, i) - Ratio(2, i)) > LeastTint);
        Map shaded = edge.Where(i => !edge.Has(i) && !paper.Cells.Has(i)).Eroded(Cells(ShadedRadius));
        return coloured.Components().Exists(region => region.Length > Cells(ShortestStroke)) || shaded.Values.Contains(1);
    }

    /// <summary>The part of a mark that is at least half as dark as its darkest, which is its size without the blur.</summary>
    private Component CoreOf(Component mark)
    {
        float half = mark.Indices.Max(i => depth[i]) / 2;
        return new Component(Array.FindAll(mark.Indices, i => depth[i] >= half), depth);
    }

    private bool IsSpeck(Component mark)
    {
        // A disc fills 0.79 of its box. Blur adds a few pixels to any mark.
        const double MostOval = 1.3, LeastFill = 0.68, BlurPixels = 4;
        Component core = CoreOf(mark);
        bool isRound = core.Length < MostOval * core.Breadth && core.Area > LeastFill * core.Length * core.Breadth;
        double largest = (isRound ? LargestRoundSpeck : LargestSpeck) * millimetre;
        return mark.Length <= LargestRoundSpeck * millimetre + BlurPixels && core.Length <= largest;
    }

    /// <summary>A disc against a dark bed, or the ring of its shadow against a white lid.</summary>
    private bool IsHole(Component mark)
    {
        // Punches make holes of 5 to 8 mm. Radii are in halves of the mark's length.
        const double Smallest = 3.5, Largest = 11, MostOval = 1.25, LeastFill = 0.62, Outer = 1.15, RingInner = 0.65, Centre = 0.2;
        (double x, double y) = (mark.Box.X + (mark.Box.Width - 1) / 2.0, mark.Box.Y + (mark.Box.Height - 1) / 2.0);
        double[] radii = Array.ConvertAll(mark.Indices, i => double.Hypot(i % depth.Width - x, i / depth.Width - y) * 2 / mark.Length);
        bool isRound = mark.Length < MostOval * mark.Breadth && radii.Max() < Outer;
        bool isDisc = mark.Area > LeastFill * mark.Length * mark.Breadth && radii.Min() < Centre, isRing = radii.Min() > RingInner;
        return mark.Length / millimetre is > Smallest and < Largest && isRound && (isDisc || isRing);
    }

    /// <summary>Dots close together are a pin printer's letters, or what is left of a faint line.</summary>
    private bool AreCrowded(List<Component> specks)
    {
        const int Crowd = 5, MostSpecks = 2000, NearMillimetres = 3;
        bool AreNear(Component first, Component second) =>
            double.Hypot(first.Box.X - second.Box.X, first.Box.Y - second.Box.Y) < NearMillimetres * millimetre;
        return specks.Count > MostSpecks || specks.Exists(speck => specks.Count(other => AreNear(speck, other)) >= Crowd);
    }
}
