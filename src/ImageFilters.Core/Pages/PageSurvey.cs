namespace ImageFilters;

/// <summary>What is measured of a picture before any step acts, and whether it is a page at all.</summary>
internal sealed class PageSurvey
{
    public PageSurvey(RasterImage image, ParallelOptions? parallel)
    {
        CancellationToken cancellation = parallel?.CancellationToken ?? default;
        Page = new ReducedPage(image, parallel);
        Paper = new Paper(Page);
        cancellation.ThrowIfCancellationRequested();
        Bed = ImageFilters.Bed.Find(Page, Paper);
        Print = Bed.Where(i => Paper.Ink.Has(i) && Paper.Cells.Has(i) && !Bed.Has(i));
        Skew = Skew.Measure(Page, Paper, Print);
        Lettering = Lettering.Read(Page, Print, Skew.IsWorthUndoing ? Skew.Degrees : 0, parallel);

        double rest = Math.Max(1, Bed.Count - Bed.Values.Sum());
        BedShare = 1 - rest / Bed.Count;
        PaperShare = Paper.Places.Count(i => !Bed.Has(i)) / rest;
        BareShare = Paper.Places.Count(i => !Bed.Has(i) && Paper.Bare.Has(i)) / rest;
        Clutter = Region.AllOf(Bed.Where(i => !Bed.Has(i) && !Paper.Cells.Has(i))).Where(region => region.TouchesBorder).Sum(region => region.Area) / rest;
        Saturation = 1 - Paper.Colour.Min() / Math.Max(1, Paper.Colour.Max());
    }

    public ReducedPage Page { get; }

    public Paper Paper { get; }

    /// <summary>1 on the cells that lie around the sheet.</summary>
    public Map Bed { get; }

    /// <summary>1 on the cells with strokes on paper.</summary>
    public Map Print { get; }

    public Skew Skew { get; }

    public Lettering Lettering { get; }

    public double BedShare { get; }

    /// <summary>Of what is not bed.</summary>
    public double PaperShare { get; }

    public double BareShare { get; }

    /// <summary>The share that is neither bed nor paper and reaches the picture's border, as the things in a photograph do.</summary>
    public double Clutter { get; }

    public double Saturation { get; }

    public bool IsPage => IsPrinted || IsPlainSheet;

    /// <summary>A signature or a stamp by itself may be slanted on a straight page.</summary>
    public bool NeedsStraightening => Skew.IsWorthUndoing && (IsPrinted || Skew.Prominence >= 6) && Skew.Length >= 40 * Page.Millimetre * Page.Factor;

    /// <summary>A sign in a street and a caption on a sky are print too, so the more else there is, the more print there must be.</summary>
    public bool IsPrinted => PaperShare >= 0.3 && Lettering.Share >= 0.45 && Lettering.Patches >= 1.5 + 80 * Clutter;

    /// <summary>Light, pale, clean paper nearly all over: an empty page, or one with a drawing, a signature or music.</summary>
    private bool IsPlainSheet => PaperShare >= 0.9 && Clutter < 0.03 && BareShare >= 0.6 && BedShare < 0.4 && Paper.Colour.Max() >= 150 && Saturation < 0.3;
}
