namespace ImageFilters;

/// <summary>What is measured of a picture before any step acts, and whether it is a page at all.</summary>
internal sealed class PageAnalysis
{
    public PageAnalysis(RasterImage image, ParallelOptions? parallel)
    {
        CancellationToken cancellation = parallel?.CancellationToken ?? default;
        (Image, IsTwoTone) = (image, image.IsBlackAndWhite());
        Page = new ReducedPage(image, parallel);
        Paper = new Paper(Page, parallel);
        cancellation.ThrowIfCancellationRequested();
        Bed = BedFinder.Find(Page, Paper);
        Map nearPaper = Paper.Cells.Closed(2), nearBed = Bed.Dilated(3);
        Print = Paper.Ink.And(nearPaper).Except(nearBed);

        // The strokes in pale figures count too, or a curved page's angle would depend on where its figures are taken to be.
        bool IsOnPaleGround(int cell) => Paper.Ink.Has(cell) && Paper.Ground[cell] > 0.85 * Paper.Grey[cell] && !nearBed.Has(cell);
        Skew = Skew.Measure(Page, Paper, Print.Where(i => Print.Has(i) || IsOnPaleGround(i)));
        Text = TextOrientation.Read(Page, Print, Skew.IsWorthUndoing ? Skew.Degrees : 0, parallel);

        double rest = Math.Max(1, Bed.Count - Bed.Values.Sum());
        BedShare = 1 - rest / Bed.Count;
        PaperShare = Paper.Indices.Count(i => !Bed.Has(i)) / rest;
        BareShare = Paper.Indices.Count(i => !Bed.Has(i) && Paper.Bare.Has(i)) / rest;
        List<Component> others = Bed.Or(Paper.Cells).Inverted().Components();
        Clutter = others.Where(region => region.TouchesBorder).Sum(region => region.Area) / rest;
        Saturation = 1 - Paper.Colour.Min() / Math.Max(1, Paper.Colour.Max());
        IsPage = IsPrinted || IsPlainSheet();
    }

    /// <summary>The picture as it was given.</summary>
    public RasterImage Image { get; }

    /// <summary>It has only black and white pixels, as a fax has.</summary>
    public bool IsTwoTone { get; }

    /// <summary>A pixel's height over its width. A ratio past that of any fax is a wrong DPI.</summary>
    public double PixelAspect
    {
        get
        {
            const double Most = 4;
            (double across, double down) = Image.Metadata.Dpi is { X: > 0, Y: > 0 } dpi ? Image.Geometry.Measure(dpi.X, dpi.Y) : (1, 1);
            return Math.Clamp(across / down, 1 / Most, Most);
        }
    }

    public ReducedPage Page { get; }

    public Paper Paper { get; }

    /// <summary>1 on the cells that lie around the sheet.</summary>
    public Map Bed { get; }

    /// <summary>1 on the cells with strokes on paper.</summary>
    public Map Print { get; }

    public Skew Skew { get; }

    public TextOrientation Text { get; }

    public double BedShare { get; }

    /// <summary>Of what is not bed.</summary>
    public double PaperShare { get; }

    public double BareShare { get; }

    /// <summary>The share that is neither bed nor paper and reaches the picture's border, as the things in a photograph do.</summary>
    public double Clutter { get; }

    public double Saturation { get; }

    public bool IsPage { get; }

    /// <summary>Clockwise, to make the page upright. Print that shows through from the back decides nothing.</summary>
    public int QuarterTurns => Text.IsMirrored ? 0 : Text.QuarterTurns;

    /// <summary>In degrees clockwise, to make the page straight.</summary>
    public double StraighteningAngle => NeedsStraightening ? -Skew.OnPaper(PixelAspect) : 0;

    public bool NeedsWhitening => !IsTwoTone && Whitening.IsNeeded(Paper);

    /// <summary>On a straight page with little print, a fold may slant a little, and a signature or a stamp by any angle.</summary>
    private bool NeedsStraightening
    {
        get
        {
            bool hasMuchPrint = IsPrinted && Text.Patches >= 12 && Map.Quantile(Print.Indices(), i => Paper.Contrast[i], 0.7) > 0.09;
            bool hasClearLine = Skew.Prominence >= 4 && Math.Abs(Skew.Degrees) >= 0.8 && Skew.Length >= 60 * Page.Millimetre * Page.Factor;
            return Skew.IsWorthUndoing && !Text.IsMirrored && (hasMuchPrint || hasClearLine);
        }
    }

    /// <summary>A sign in a street and a caption on a sky are print too, so the more else there is, the more print there must be.</summary>
    private bool IsPrinted =>
        PaperShare >= 0.3 && Text.Share >= 0.35 && Text.Patches >= 1.5 + 80 * Clutter + 20 * Math.Max(0, 0.8 - BareShare);

    /// <summary>Light, pale, even paper nearly all over: an empty page, or one with a drawing or a signature. Clouds are not even.</summary>
    private bool IsPlainSheet()
    {
        float Spread(Func<int, float> value) => Map.Quantile(Paper.Indices, value, 0.95) / Map.Quantile(Paper.Indices, value, 0.05);
        bool isMostlyBare = PaperShare >= 0.9 && Clutter < 0.03 && BareShare >= 0.6 && BedShare < 0.4;
        return isMostlyBare && Paper.Colour.Max() >= 150 && Saturation < 0.3
            && Spread(i => Paper.Grey[i]) < 1.25 && Spread(i => Paper.Level[0][i] / Paper.Level[^1][i]) < 1.06;
    }
}
