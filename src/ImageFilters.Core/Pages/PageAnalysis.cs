namespace ImageFilters;

/// <summary>What is measured of a picture before any step acts, and whether it is a page at all.</summary>
internal sealed class PageAnalysis
{
    /// <summary>In cells: bold letters leave gaps of up to twice this in the paper's mask.</summary>
    private const int GapRadius = 2;

    private readonly Lazy<double> straighteningAngle;
    private readonly bool isColouredSheet;

    public PageAnalysis(RasterImage image, ParallelOptions? parallel)
    {
        CancellationToken cancellation = parallel?.CancellationToken ?? default;
        (Image, IsTwoTone) = (image, image.IsBlackAndWhite());
        Page = new ReducedPage(image, parallel);
        Paper = new Paper(Page, parallel);
        cancellation.ThrowIfCancellationRequested();
        Bed = BedFinder.Find(Page, Paper);
        Map nearPaper = Paper.Cells.Closed(GapRadius), nearBed = Bed.Dilated(Paper.StrokeRadius);
        Print = Paper.Ink.And(nearPaper).Except(nearBed);

        // The strokes in pale figures count too, or a curved page's angle would depend on where its figures are taken to be.
        bool IsOnPaleGround(int cell) => Paper.Ink.Has(cell) && Paper.HasPaleGround(cell) && !nearBed.Has(cell);
        Skew = Skew.Measure(Page, Paper, Print.Where(i => Print.Has(i) || IsOnPaleGround(i)));
        Text = TextOrientation.Read(Page, Print, Skew.IsWorthUndoing ? Skew.Degrees : 0, parallel);

        BedShare = Bed.Values.Sum() / Bed.Count;
        var detection = new PageDetection(Paper, Bed);
        IsPrinted = detection.IsPrinted(Text);
        isColouredSheet = !IsPrinted && detection.IsColouredSheet();
        IsPage = IsPrinted || isColouredSheet || detection.IsPlainSheet();
        straighteningAngle = new(() => -Straightening.Choose(this, parallel)?.OnPaper(PixelAspect) ?? 0);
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

    public bool IsPage { get; }

    /// <summary>Clockwise, to make the page upright. Print that shows through from the back decides nothing.</summary>
    public int QuarterTurns => Text.IsMirrored ? 0 : Text.QuarterTurns;

    /// <summary>In degrees clockwise, to make the page straight.</summary>
    public double StraighteningAngle => straighteningAngle.Value;

    /// <summary>The colour of a sheet without print is all that it shows, so that stays.</summary>
    public bool NeedsWhitening => !IsTwoTone && !isColouredSheet && Whitening.IsNeeded(Paper);

    /// <summary>The picture shows enough print for a page. See <see cref="PageDetection"/>.</summary>
    public bool IsPrinted { get; }
}
