using System.Drawing;
using ImageFilters.Sheets;

namespace ImageFilters;

[Flags]
public enum ScanSteps
{
    None = 0,

    /// <summary>Turns a sideways or upside-down page.</summary>
    Upright = 1,

    /// <summary>Levels the lines of a crooked page.</summary>
    Straighten = 2,

    /// <summary>Takes off the scanner's bed and black borders.</summary>
    Crop = 4,

    /// <summary>Removes shadows, uneven light and the paper's tint.</summary>
    Whiten = 8,

    /// <summary>Cuts a photographed page out of its surroundings, as a rectangle of its true proportions.</summary>
    Perspective = 16,

    All = Upright | Straighten | Crop | Whiten | Perspective,
}

public enum ScanColor
{
    /// <summary>The page keeps the colours that it has.</summary>
    Keep,

    /// <summary>The least of colour, grey and black and white that loses nothing on the page.</summary>
    Auto,

    Gray,

    /// <summary>One bit a pixel.</summary>
    BlackAndWhite,
}

/// <summary>Makes a scanned or photographed page upright, straight, cropped and white. In doubt, a step does nothing.</summary>
public sealed record ScanOptimizer
{
    /// <summary>A smaller picture has no room for a word with paper around it.</summary>
    private const int SmallestSide = 64;

    public ScanSteps Steps { get; init; } = ScanSteps.All;

    public ScanColor Color { get; init; }

    public bool RemoveBlank { get; init; }

    /// <summary>Takes the picture for a page, whatever it looks like.</summary>
    public bool Force { get; init; }

    /// <summary>The page as it should be, or null if it is blank and <see cref="RemoveBlank"/> is set.</summary>
    public RasterImage? Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange((int)Steps, 0, (int)ScanSteps.All, nameof(Steps));
        Require.InRange((int)Color, 0, (int)ScanColor.BlackAndWhite, nameof(Color));
        PageAnalysis? analysis = Math.Min(image.Width, image.Height) >= SmallestSide ? new PageAnalysis(image, parallel) : null;
        Sheet? sheet = analysis is null ? null : FindPhotographedSheet(analysis, parallel);
        if (sheet is not null)
        {
            // The other steps see the flattened sheet as they would a scan.
            image = sheet.CutFrom(image, parallel);
            analysis = new PageAnalysis(image, parallel);
        }

        bool isKnownPage = Force || sheet is not null;
        if (analysis is null || !(analysis.IsPage || (isKnownPage && analysis.Paper.Indices.Count > 0)))
        {
            (RasterImage picture, ScanColor colour) = ColourReduction.OfPhotograph(image, Color, parallel);
            return picture.After(new ScanOutcome { IsPage = isKnownPage, Sheet = sheet, Color = colour }.ToStep());
        }

        return RemoveBlank && Blankness.IsBlank(analysis, parallel) ? null : Optimize(analysis, Decide(analysis, sheet), parallel);
    }

    private Sheet? FindPhotographedSheet(PageAnalysis analysis, ParallelOptions? parallel) =>
        Steps.HasFlag(ScanSteps.Perspective) && SheetFinder.CanSearch(analysis.Image) && !FlatPages.IsPlainlyFlat(analysis)
            ? new SheetFinder(analysis.Image, analysis.Page, parallel).FindPhotographed(isPage: Force)
            : null;

    private RasterImage Optimize(PageAnalysis analysis, ScanOutcome outcome, ParallelOptions? parallel)
    {
        var cleaning = new PaperCleaning(analysis, outcome.IsCropped, outcome.IsWhitened, Color);
        RasterImage result = cleaning.Apply(analysis.Image, parallel);
        result = StraightenAndCrop(result, analysis, outcome, cleaning.Background, parallel);
        (result, ScanColor colour) = ColourReduction.OfPage(result, Color, analysis, parallel);
        result = result.Turned(QuarterTurns.Clockwise(outcome.QuarterTurns), parallel);
        return result.After((outcome with { Color = colour }).ToStep());
    }

    /// <summary>The steps that are both asked for and needed. A flattened sheet is straight and cropped by its own edges.</summary>
    private ScanOutcome Decide(PageAnalysis analysis, Sheet? sheet) => new()
    {
        IsPage = true,
        Sheet = sheet,
        QuarterTurns = Steps.HasFlag(ScanSteps.Upright) ? analysis.QuarterTurns : 0,
        Angle = Steps.HasFlag(ScanSteps.Straighten) && sheet is null ? analysis.StraighteningAngle : 0,
        IsCropped = Steps.HasFlag(ScanSteps.Crop) && sheet is null && analysis.BedShare > 0,
        IsWhitened = Steps.HasFlag(ScanSteps.Whiten) && analysis.NeedsWhitening,
    };

    /// <summary>Both in one resampling, or in none if the page is only cropped.</summary>
    private static RasterImage StraightenAndCrop(
        RasterImage image, PageAnalysis analysis, ScanOutcome outcome, Color background, ParallelOptions? parallel)
    {
        if (outcome.Angle == 0 && !outcome.IsCropped)
        {
            return image;
        }

        var rotation = new Rotation(outcome.Angle)
        {
            Fill = background,
            IsBlackAndWhite = analysis.IsTwoTone,
            PixelAspect = analysis.PixelAspect,
        };
        Rectangle frame = Framing.Choose(image, analysis, rotation.MapOf(image), outcome.IsCropped);
        return outcome.Angle == 0
            ? image.Cut(frame.X, frame.Y, frame.Width, frame.Height)
            : rotation.Apply(image, new Canvas(frame.X, frame.Y, frame.Width, frame.Height), parallel);
    }
}
