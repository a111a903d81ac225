namespace ImageFilters;

/// <summary>Tells a page from a photograph: by its print, or else by its even paper.</summary>
internal sealed class PageDetection
{
    /// <summary>The least share of a printed page that is paper, and of its patches that show print.</summary>
    private const double LeastPaper = 0.3, LeastPrint = 0.35;

    /// <summary>
    /// The patches of print that a page needs: at least, more for each share of clutter, and more as its bare paper falls short.
    /// </summary>
    private const double FewestPatches = 1.5, PatchesForClutter = 80, PatchesForBareness = 20, UsualBareShare = 0.8;

    /// <summary>Without print, these shares of a page must be paper and bare, and no more than these may be clutter and bed.</summary>
    private const double PlainPaper = 0.9, PlainBare = 0.6, PlainClutter = 0.03, PlainBed = 0.4;

    /// <summary>The level of an empty sheet's brightest colour, and the saturation from which it is coloured paper.</summary>
    private const double DarkestSheet = 150, Coloured = 0.3;

    /// <summary>How many times the level and the hue may vary over white or cream paper. Clouds vary more.</summary>
    private const double PlainLevels = 1.25, PlainHues = 1.06;

    /// <summary>The same for coloured paper, which must be as even as only a scanner lights it, since a clear sky is smooth too.</summary>
    private const double ColouredLevels = 1.07, ColouredHues = 1.05;

    private readonly Paper paper;

    /// <summary>Of the picture; and of what is not bed.</summary>
    private readonly double bedShare, paperShare, bareShare;

    /// <summary>The share that is neither bed nor paper and reaches the picture's border, as the things in a photograph do.</summary>
    private readonly double clutter;

    public PageDetection(Paper paper, Map bed)
    {
        double rest = Math.Max(1, bed.Count - bed.Values.Sum());
        (this.paper, bedShare) = (paper, 1 - rest / bed.Count);
        paperShare = paper.Indices.Count(i => !bed.Has(i)) / rest;
        bareShare = paper.Indices.Count(i => !bed.Has(i) && paper.Bare.Has(i)) / rest;
        clutter = bed.Or(paper.Cells).Inverted().Components().Where(part => part.TouchesBorder).Sum(part => part.Area) / rest;
    }

    private double Saturation => 1 - paper.Colour.Min() / Math.Max(1, paper.Colour.Max());

    /// <summary>A sign in a street and a caption on a sky are print too, so the more else there is, the more print there must be.</summary>
    public bool IsPrinted(TextOrientation text) =>
        paperShare >= LeastPaper && text.Share >= LeastPrint
        && text.Patches >= FewestPatches + PatchesForClutter * clutter + PatchesForBareness * Math.Max(0, UsualBareShare - bareShare);

    /// <summary>Light, pale, even paper nearly all over: an empty page, or one with a drawing or a signature.</summary>
    public bool IsPlainSheet() => Saturation < Coloured && IsEven(PlainLevels, PlainHues);

    /// <summary>The coloured sheet that parts two documents in a stack.</summary>
    public bool IsColouredSheet() => Saturation >= Coloured && IsEven(ColouredLevels, ColouredHues);

    private bool IsEven(double levels, double hues)
    {
        float Spread(Func<int, float> value) => Map.Quantile(paper.Indices, value, 0.95) / Map.Quantile(paper.Indices, value, 0.05);
        bool isMostlyBare = paperShare >= PlainPaper && bareShare >= PlainBare && clutter < PlainClutter && bedShare < PlainBed;
        return isMostlyBare && paper.Colour.Max() >= DarkestSheet
            && Spread(i => paper.Grey[i]) < levels && Spread(i => paper.Level[0][i] / paper.Level[^1][i]) < hues;
    }
}
